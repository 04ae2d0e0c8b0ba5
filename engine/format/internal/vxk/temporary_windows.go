package vxk

import (
	"crypto/rand"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// createTemporary creates a file in folder that goes away even if the process is killed.
// Windows cannot remove an open file, but can remove one when its last handle closes.
func createTemporary(folder string) (file *os.File, mustRemove bool, err error) {
	const flags = os.O_RDWR | os.O_CREATE | os.O_EXCL | windows.O_FILE_FLAG_DELETE_ON_CLOSE
	path := filepath.Join(folder, ".voxkiln-"+rand.Text()+".tmp")
	file, err = os.OpenFile(path, flags, 0o600)
	return file, false, err
}

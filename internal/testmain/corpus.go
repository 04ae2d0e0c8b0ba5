package testmain

import (
	"os"
	"path/filepath"
	"testing"
)

// Corpus returns a path in the folder of third-party models, which are not in the
// repository. It skips the test if there is no such folder.
func Corpus(t *testing.T, names ...string) string {
	t.Helper()
	folder := os.Getenv("VOXKILN_CORPUS")
	if folder == "" {
		t.Skip("VOXKILN_CORPUS is not set")
	}
	return filepath.Join(folder, filepath.Join(names...))
}

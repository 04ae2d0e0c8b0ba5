package atomicfile

import (
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// createUnnamed returns a file that vanishes if the process is killed, until it is
// given its name. It returns nil where the system has no such files.
func createUnnamed(name string) (file *os.File, giveName func() error) {
	fd, err := unix.Open(filepath.Dir(name), unix.O_TMPFILE|unix.O_WRONLY|unix.O_CLOEXEC, 0o666)
	if err != nil {
		return nil, nil
	}
	file = os.NewFile(uintptr(fd), name)
	self := fmt.Sprint("/proc/self/fd/", fd)
	if _, err := os.Stat(self); err != nil {
		file.Close()
		return nil, nil
	}
	return file, func() error {
		return unix.Linkat(unix.AT_FDCWD, self, unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
	}
}

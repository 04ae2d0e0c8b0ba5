package source

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
)

// Open opens the regular file at path, and returns its size. Anything else is refused,
// because a pipe or a device may block or never end.
func Open(path string) (*os.File, int64, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, 0, err
	case info.IsDir():
		return nil, 0, errors.New("it is a folder: name a file")
	case IsSpecial(info.Mode()):
		return nil, 0, errors.New("it is a pipe or a device: save its content to a file first")
	}
	file, err := os.Open(path)
	return file, info.Size(), err
}

// IsSpecial reports whether mode is that of a pipe, a socket or a device. [fs.ModeIrregular]
// does not count: Windows gives it to ordinary files that OneDrive and its like manage.
func IsSpecial(mode fs.FileMode) bool {
	return mode&(fs.ModeNamedPipe|fs.ModeSocket|fs.ModeDevice|fs.ModeCharDevice) != 0
}

// readFileStart returns at most the first limit bytes of the regular file at path.
func readFileStart(path string, limit int64) ([]byte, error) {
	file, size, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data := make([]byte, min(size, limit))
	_, err = io.ReadFull(file, data)
	return data, err
}

// CheckPlaceholder returns an error if a file that starts with head only stands
// in for the real one.
func CheckPlaceholder(head []byte) error {
	if bytes.HasPrefix(head, []byte("version https://git-lfs.github.com/spec/")) {
		return errors.New(`it is a Git LFS pointer, not the file itself: run "git lfs pull"`)
	}
	return nil
}

// Cause strips the operation and the path from err, if it is from the file system, for
// a message that names the file in its own way.
func Cause(err error) error {
	switch err := err.(type) {
	case *fs.PathError:
		return err.Err
	case *os.LinkError:
		return err.Err
	}
	return err
}

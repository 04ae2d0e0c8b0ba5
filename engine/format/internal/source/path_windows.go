package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// nativePath returns the path that name, which has forward slashes, means on this system.
func nativePath(name string) string {
	// The path of a file URI has a slash before its drive, as in /C:/models.
	rest := strings.TrimPrefix(name, "/")
	hasDrive := len(filepath.VolumeName(rest)) == len("C:")
	if hasDrive {
		name = rest
	}
	return filepath.FromSlash(name)
}

// isMissing reports whether err says that there is no such file. A model from another
// system may give a name that no file can have here, such as one with a question mark.
func isMissing(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, windows.ERROR_INVALID_NAME)
}

// realFolder returns the absolute path, free of links, of folder, which is empty or ends
// in a separator or a drive.
func realFolder(folder string) (string, error) {
	// Only Windows knows where \models and D:models start. It too takes ".." by its text.
	folder, err := filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	return followLinks(folder + `\`) // so that a junction at the end is passed through too
}

// followLinks is filepath.EvalSymlinks, except that it also passes through junctions,
// which that function takes for files, and through folders that cannot be listed.
func followLinks(path string) (string, error) {
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return finalPath(path)
	}
	return resolved, nil
}

// finalPath opens path, and asks Windows where the open file is.
func finalPath(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()

	const withDriveLetter = 0 // VOLUME_NAME_DOS
	buffer := make([]uint16, windows.MAX_LONG_PATH)
	_, err = windows.GetFinalPathNameByHandle(windows.Handle(file.Fd()), &buffer[0], uint32(len(buffer)), withDriveLetter)
	if err != nil {
		return "", err
	}

	final := windows.UTF16ToString(buffer)
	share, isShare := strings.CutPrefix(final, `\\?\UNC\`)
	if isShare {
		return `\\` + share, nil
	}
	return strings.TrimPrefix(final, `\\?\`), nil
}

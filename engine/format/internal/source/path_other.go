//go:build !windows

package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// nativePath returns the path that name, which has forward slashes, means on this system.
func nativePath(name string) string { return name }

func isMissing(err error) bool { return errors.Is(err, fs.ErrNotExist) }

func followLinks(path string) (string, error) { return filepath.EvalSymlinks(path) }

// realFolder returns the absolute path, free of links, of folder, which is empty or ends
// in a separator. It avoids filepath.Abs, which misreads a ".." that follows a link.
func realFolder(folder string) (string, error) {
	folder, err := followLinks(folder + ".")
	if err != nil {
		return "", err
	}
	if filepath.IsAbs(folder) {
		return folder, nil
	}
	current, err := os.Getwd()
	if err != nil {
		return "", err
	}
	current, err = followLinks(current)
	if err != nil {
		return "", err
	}
	return filepath.Join(current, folder), nil
}

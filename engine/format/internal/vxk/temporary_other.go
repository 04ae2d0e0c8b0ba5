//go:build !windows

package vxk

import "os"

// createTemporary creates a file in folder that goes away even if the process is killed.
// If the file system does not allow that, mustRemove is true.
func createTemporary(folder string) (file *os.File, mustRemove bool, err error) {
	file, err = os.CreateTemp(folder, ".voxkiln-*.tmp")
	if err != nil {
		return nil, false, err
	}
	removeErr := os.Remove(file.Name())
	return file, removeErr != nil, nil
}

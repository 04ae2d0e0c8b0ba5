//go:build !linux

package atomicfile

import "os"

func createUnnamed(string) (file *os.File, giveName func() error) { return nil, nil }

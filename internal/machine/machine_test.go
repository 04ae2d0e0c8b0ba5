//go:build linux || darwin || windows

package machine

import (
	"path/filepath"
	"testing"
)

func TestThisMachineIsAsked(t *testing.T) {
	// The upper bound is below a process's address space, which systems also report.
	if bytes := Memory(); bytes < 1<<28 || bytes > 1<<46 {
		t.Errorf("there are %d bytes of memory", bytes)
	}
	for _, folder := range []string{t.TempDir(), "."} {
		bytes, known := FreeDisk(folder)
		if !known || bytes == 0 {
			t.Errorf("%s has %d bytes, known: %t", folder, bytes, known)
		}
	}
	_, known := FreeDisk(filepath.Join(t.TempDir(), "missing"))
	if known {
		t.Error("the room in a missing folder counts as known")
	}
}

package machine

import (
	"math"
	"testing"

	"golang.org/x/sys/unix"
)

func TestAFullDiskIsToldFromOneThatKeepsNoCount(t *testing.T) {
	for name, disk := range map[string]struct {
		stat  unix.Statfs_t
		bytes int64
		known bool
	}{
		"with room":          {unix.Statfs_t{Bsize: 4096, Blocks: 100, Bavail: 3}, 3 * 4096, true},
		"full":               {unix.Statfs_t{Bsize: 4096, Blocks: 100}, 0, true},
		"with large reads":   {unix.Statfs_t{Bsize: 1 << 20, Frsize: 512, Blocks: 100, Bavail: 3}, 3 * 512, true},
		"without blocks":     {unix.Statfs_t{Bsize: 512}, 0, false},
		"without block size": {unix.Statfs_t{Blocks: 100, Bavail: 3}, 0, false},
		"with -1 blocks":     {unix.Statfs_t{Bsize: 4096, Blocks: math.MaxUint64, Bavail: math.MaxUint64}, 0, false},
	} {
		bytes, known := freeBytes(disk.stat)
		if bytes != disk.bytes || known != disk.known {
			t.Errorf("a disk %s: got %d, %t", name, bytes, known)
		}
	}
}

func TestProcKeepsNoCount(t *testing.T) {
	_, known := FreeDisk("/proc")
	if known {
		t.Error("the room in /proc counts as known")
	}
}

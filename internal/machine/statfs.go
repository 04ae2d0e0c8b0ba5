//go:build linux || darwin

package machine

import (
	"math"

	"golang.org/x/sys/unix"
)

func freeDisk(folder string) (bytes int64, known bool) {
	var stat unix.Statfs_t
	err := unix.Statfs(folder, &stat)
	if err != nil {
		return 0, false
	}
	return freeBytes(stat)
}

// freeBytes tells a full disk from a FUSE or network file system that keeps no count.
// Those report no blocks at all, or -1 free ones.
func freeBytes(stat unix.Statfs_t) (bytes int64, known bool) {
	blockSize := blockBytes(stat)
	hasNoBlocks := stat.Blocks == 0 && stat.Bavail == 0
	if blockSize <= 0 || hasNoBlocks {
		return 0, false
	}
	if stat.Bavail > uint64(math.MaxInt64/blockSize) {
		return 0, false
	}
	return int64(stat.Bavail) * blockSize, true
}

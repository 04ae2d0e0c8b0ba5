package machine

import "golang.org/x/sys/unix"

func memory() int64 {
	ram, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return 0
	}
	return int64(ram)
}

// blockBytes returns the unit of stat's counts.
func blockBytes(stat unix.Statfs_t) int64 { return int64(stat.Bsize) }

package machine

import (
	"cmp"
	"os"

	"golang.org/x/sys/unix"
)

func memory() int64 {
	var info unix.Sysinfo_t
	err := unix.Sysinfo(&info)
	if err != nil {
		return 0
	}
	ram := int64(info.Totalram) * int64(info.Unit)
	swap := int64(info.Totalswap) * int64(info.Unit)
	return usableMemory(os.DirFS("/"), ram, swap)
}

// blockBytes returns the unit of stat's counts. Bsize may be only the best size for a read.
func blockBytes(stat unix.Statfs_t) int64 { return int64(cmp.Or(stat.Frsize, stat.Bsize)) }

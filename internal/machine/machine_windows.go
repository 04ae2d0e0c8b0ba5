package machine

import (
	"encoding/binary"
	"math"
	"path/filepath"
	"strings"

	"github.com/ebitengine/purego"
	"golang.org/x/sys/windows"
)

// memoryStatus is Windows's MEMORYSTATUSEX.
type memoryStatus struct {
	Length, MemoryLoad           uint32
	TotalPhys, AvailPhys         uint64
	TotalPageFile, AvailPageFile uint64
	TotalVirtual, AvailVirtual   uint64
	AvailExtendedVirtual         uint64
}

func memory() int64 {
	// The windows package has no wrapper for this call, and purego makes a typed one.
	procedure := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	err := procedure.Find()
	if err != nil {
		return 0
	}
	var globalMemoryStatusEx func(*memoryStatus) int32
	purego.RegisterFunc(&globalMemoryStatusEx, procedure.Addr())

	var status memoryStatus
	status.Length = uint32(binary.Size(status))
	succeeded := globalMemoryStatusEx(&status) != 0
	if !succeeded {
		return 0
	}
	// Despite its name this is the commit limit: the RAM and the page files together,
	// or the process's own limit if that is lower.
	return int64(status.TotalPageFile)
}

func freeDisk(folder string) (bytes int64, known bool) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return 0, false
	}
	// Windows wants a backslash after the name of a network share.
	name, err := windows.UTF16PtrFromString(strings.TrimSuffix(folder, `\`) + `\`)
	if err != nil {
		return 0, false
	}
	var available, total uint64
	err = windows.GetDiskFreeSpaceEx(name, &available, &total, nil)
	if err != nil {
		return 0, false
	}
	keepsNoCount := total == 0 || available > math.MaxInt64
	if keepsNoCount {
		return 0, false
	}
	return int64(available), true
}

package engine

import (
	"cmp"
	"sync"

	"github.com/voxkiln/voxkiln/internal/machine"
	"github.com/voxkiln/voxkiln/vk"
)

// hostMemory returns the bytes that this process may use, or 0 if that is not known.
var hostMemory = sync.OnceValue(machine.Memory)

// defaultMemory returns the limit on a device's buffers for options that give none. Only
// a discrete GPU's memory is its own: that of the others counts against the host's.
func defaultMemory(device vk.Info, host int64) int64 {
	if device.Kind == vk.Discrete || host == 0 {
		return device.MemoryBytes / 2
	}
	return min(device.MemoryBytes, host) / 2
}

// mostDenseBytes returns the limit on a dense result on the host, such as a slicemap.
func mostDenseBytes() int64 {
	const whereUnknown = 8 << 30
	return cmp.Or(hostMemory()/2, whereUnknown)
}

package engine

import (
	"cmp"
	"errors"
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

// memoryNow returns the default limit for work that can make do with less: it also minds how
// much the device has left at the moment.
func (e *Engine) memoryNow() int64 {
	return min(defaultMemory(e.info, hostMemory()), usableShare(e.device.AvailableBytes()))
}

// usableShare leaves a quarter of the available bytes for staging and the driver.
func usableShare(available int64) int64 {
	const alwaysAvailable = 64 << 20 // a driver makes room for this much, whatever its budget says
	return max(available/4*3, alwaysAvailable)
}

// isShortOfMemory reports whether a coarser grid may cure err. The limit is only a guess at
// what the driver has, so its own refusal counts too.
func isShortOfMemory(err error) bool {
	return errors.Is(err, ErrTooLarge) || errors.Is(err, vk.ErrOutOfMemory)
}

// coarsestSide is the side of a grid, in voxels, that is not made coarser to fit the memory.
const coarsestSide = 16

// mostDenseBytes returns the limit on a dense result on the host, such as a slicemap.
func mostDenseBytes() int64 {
	const whereUnknown = 8 << 30
	return cmp.Or(hostMemory()/2, whereUnknown)
}

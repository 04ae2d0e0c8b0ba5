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

// memoryLimit returns the limit on the device's buffers for options whose Memory is asked.
func (e *Engine) memoryLimit(asked int64) int64 {
	if asked > 0 {
		return asked
	}
	return defaultMemory(e.info, hostMemory(), e.device.AvailableBytes())
}

// defaultMemory returns half of a device's memory, or less if most is taken and only
// available bytes are left. Only a discrete GPU's memory is its own: that of the others
// counts against host, unless that is 0.
func defaultMemory(device vk.Info, host, available int64) int64 {
	// A driver makes room for this much, whatever its budget says.
	const alwaysAvailable = 64 << 20

	memory := device.MemoryBytes
	if device.Kind != vk.Discrete && host > 0 {
		memory = min(memory, host)
	}
	// The last quarter is for pictures, staging and the driver.
	return min(memory/2, max(available/4*3, alwaysAvailable))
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

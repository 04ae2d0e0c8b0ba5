package vk

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"unsafe"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Devices allow as few as 4,096 allocations, so small buffers share blocks.
const (
	sharedBlockBytes = 1 << 20
	largestShared    = sharedBlockBytes / 4
)

const (
	deviceLocal  = raw.MemoryPropertyDeviceLocalBit
	hostVisible  = raw.MemoryPropertyHostVisibleBit
	hostCoherent = raw.MemoryPropertyHostCoherentBit
	hostCached   = raw.MemoryPropertyHostCachedBit
)

// placement lists acceptable memory properties, the best first.
type placement []raw.MemoryPropertyFlags

var (
	onDevice   = placement{deviceLocal, 0}
	unified    = placement{deviceLocal | hostVisible | hostCached, deviceLocal, 0}
	forStaging = placement{hostVisible | hostCached, hostVisible}
)

// MemoryStats counts what a device has allocated.
type MemoryStats struct {
	Bytes     int64 // held now
	PeakBytes int64

	// Allocations counts the buffers, images and pools that were ever created.
	Allocations int64
}

type allocator struct {
	device *Device
	mu     sync.Mutex
	shared []*block
	stats  MemoryStats
}

// block is one Vulkan allocation.
type block struct {
	handle   raw.DeviceMemory
	kind     int // the index of its memory type
	size     uint64
	mapped   []byte // nil unless the host uses it
	coherent bool
	free     []span // sorted, and never adjacent
}

type span struct{ offset, size uint64 }

// allocation is a part of a block.
type allocation struct {
	block *block
	span
}

// MemoryStats returns what the device has allocated.
func (d *Device) MemoryStats() MemoryStats {
	d.memory.mu.Lock()
	defer d.memory.mu.Unlock()
	return d.memory.stats
}

// countPool notes an object whose memory is the driver's own.
func (a *allocator) countPool() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.stats.Allocations++
}

// allocate finds memory. Images must not share it with buffers, which spares
// keeping the two apart by the device's granularity.
func (a *allocator) allocate(need raw.MemoryRequirements, where placement, mayShare bool) (allocation, error) {
	kind, wanted := a.memoryType(need.MemoryTypeBits, where)
	if kind < 0 {
		return allocation{}, fmt.Errorf("%w: no memory type fits", ErrOutOfMemory)
	}
	// Whole atoms let a flush of one allocation leave its neighbours alone.
	alignment := max(need.Alignment, a.device.physical.properties.Limits.NonCoherentAtomSize)
	size, mapIt := alignUp(need.Size, alignment), wanted&hostVisible != 0
	mayShare = mayShare && size <= largestShared

	a.mu.Lock()
	defer a.mu.Unlock()
	a.stats.Allocations++
	blockSize := size
	if mayShare {
		blockSize = sharedBlockBytes
		for _, b := range a.shared {
			if b.kind == kind && (b.mapped != nil) == mapIt {
				if found, ok := b.take(size, alignment); ok {
					return found, nil
				}
			}
		}
	}
	b, err := a.newBlock(kind, blockSize, mapIt)
	if err != nil {
		return allocation{}, err
	}
	if mayShare {
		a.shared = append(a.shared, b)
	}
	found, _ := b.take(size, alignment)
	return found, nil
}

func (a *allocator) memoryType(allowed uint32, where placement) (int, raw.MemoryPropertyFlags) {
	memory := &a.device.physical.memory
	for _, wanted := range where {
		for i, t := range memory.MemoryTypes[:memory.MemoryTypeCount] {
			if allowed>>i&1 == 1 && t.PropertyFlags&wanted == wanted {
				return i, wanted
			}
		}
	}
	return -1, 0
}

func (a *allocator) newBlock(kind int, size uint64, mapIt bool) (*block, error) {
	d := a.device
	b := &block{kind: kind, size: size, free: []span{{0, size}}}
	b.coherent = d.physical.memory.MemoryTypes[kind].PropertyFlags&hostCoherent != 0
	info := raw.MemoryAllocateInfo{AllocationSize: size, MemoryTypeIndex: uint32(kind)}
	if err := create(d, d.api.AllocateMemory, &info, &b.handle); err != nil {
		return nil, err
	}
	if mapIt {
		var address unsafe.Pointer
		if err := d.api.MapMemory(d.handle, b.handle, 0, raw.WholeSize, 0, &address); err != nil {
			d.api.FreeMemory(d.handle, b.handle)
			return nil, err
		}
		b.mapped = unsafe.Slice((*byte)(address), size)
	}
	a.stats.Bytes += int64(size)
	a.stats.PeakBytes = max(a.stats.PeakBytes, a.stats.Bytes)
	return b, nil
}

func (a *allocator) release(part allocation) {
	b := part.block
	if b == nil {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if b.giveBack(part.span); b.free[0].size == b.size {
		a.device.api.FreeMemory(a.device.handle, b.handle)
		a.shared = slices.DeleteFunc(a.shared, func(other *block) bool { return other == b })
		a.stats.Bytes -= int64(b.size)
	}
}

// take cuts an allocation from the first gap that holds it.
func (b *block) take(size, alignment uint64) (allocation, bool) {
	for i, gap := range b.free {
		start, end := alignUp(gap.offset, alignment), gap.offset+gap.size
		if start+size <= end {
			rest := slices.DeleteFunc([]span{{gap.offset, start - gap.offset}, {start + size, end - start - size}}, func(s span) bool { return s.size == 0 })
			b.free = slices.Replace(b.free, i, i+1, rest...)
			return allocation{b, span{start, size}}, true
		}
	}
	return allocation{}, false
}

func (b *block) giveBack(s span) {
	i, _ := slices.BinarySearchFunc(b.free, s, func(x, y span) int { return cmp.Compare(x.offset, y.offset) })
	if i < len(b.free) && s.offset+s.size == b.free[i].offset {
		s.size += b.free[i].size
		b.free = slices.Delete(b.free, i, i+1)
	}
	if i > 0 && b.free[i-1].offset+b.free[i-1].size == s.offset {
		b.free[i-1].size += s.size
		return
	}
	b.free = slices.Insert(b.free, i, s)
}

func alignUp[T int | uint64](value, alignment T) T {
	return (value + alignment - 1) / alignment * alignment
}

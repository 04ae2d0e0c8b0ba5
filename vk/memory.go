package vk

import (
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

// sharing says whether an allocation may be in a block with others. An image always
// has its own block, which spares keeping images and buffers apart by the device's
// bufferImageGranularity.
type sharing bool

const (
	mayShareBlock sharing = true
	needsOwnBlock sharing = false
)

// MemoryStats counts what a device has allocated.
type MemoryStats struct {
	Bytes     int64 // the memory of buffers and images that is held now
	PeakBytes int64 // the most that Bytes has been

	// Allocations counts the buffers, images, pools and descriptor sets that were ever
	// created. It stands still while work only reuses what there is.
	Allocations int64
}

// allocator hands out a device's memory. It is safe for concurrent use.
type allocator struct {
	device *Device

	mu     sync.Mutex
	shared []*block // the blocks that small buffers share
	stats  MemoryStats
}

// MemoryStats returns what has been allocated through d, which for an adopted device
// leaves out the host's own memory.
func (d *Device) MemoryStats() MemoryStats {
	d.memory.mu.Lock()
	defer d.memory.mu.Unlock()
	return d.memory.stats
}

// countDriverObject counts a pool or a descriptor set, whose memory the driver allocates.
func (a *allocator) countDriverObject() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.stats.Allocations++
}

// allocate finds memory that meets need. It is mapped if the placement that was found
// asks for host-visible memory.
func (a *allocator) allocate(need raw.MemoryRequirements, where placement, share sharing) (allocation, error) {
	memoryType, wanted, found := a.findMemoryType(need.MemoryTypeBits, where)
	if !found {
		return allocation{}, fmt.Errorf("%w: no memory type fits", ErrOutOfMemory)
	}
	mapped := (wanted & hostVisible) != 0
	// Whole atoms let a flush of one allocation leave its neighbours alone.
	alignment := max(need.Alignment, a.device.physical.properties.Limits.NonCoherentAtomSize)
	size := alignUp(need.Size, alignment)

	a.mu.Lock()
	defer a.mu.Unlock()
	a.stats.Allocations++
	if share == mayShareBlock && size <= largestShared {
		return a.allocateShared(memoryType, mapped, size, alignment)
	}
	b, err := a.newBlock(memoryType, size, mapped)
	if err != nil {
		return allocation{}, err
	}
	whole, _ := b.take(size, alignment)
	return whole, nil
}

// allocateShared takes memory from a shared block, and adds a block if none has room.
func (a *allocator) allocateShared(memoryType int, mapped bool, size, alignment uint64) (allocation, error) {
	for _, b := range a.shared {
		if b.memoryType != memoryType || (b.mapped != nil) != mapped {
			continue
		}
		part, fits := b.take(size, alignment)
		if fits {
			return part, nil
		}
	}
	b, err := a.newBlock(memoryType, sharedBlockBytes, mapped)
	if err != nil {
		return allocation{}, err
	}
	a.shared = append(a.shared, b)
	part, _ := b.take(size, alignment) // a new block has room
	return part, nil
}

// findMemoryType returns the index of the best memory type that has a bit in
// allowedTypes, and the entry of where that it meets.
func (a *allocator) findMemoryType(allowedTypes uint32, where placement) (int, raw.MemoryPropertyFlags, bool) {
	memory := &a.device.physical.memory
	for _, wanted := range where {
		for i, memoryType := range memory.MemoryTypes[:memory.MemoryTypeCount] {
			isAllowed := ((allowedTypes >> i) & 1) == 1
			if isAllowed && (memoryType.PropertyFlags&wanted) == wanted {
				return i, wanted, true
			}
		}
	}
	return 0, 0, false
}

func (a *allocator) newBlock(memoryType int, size uint64, mapped bool) (*block, error) {
	d := a.device
	properties := d.physical.memory.MemoryTypes[memoryType].PropertyFlags
	b := &block{
		memoryType: memoryType,
		size:       size,
		coherent:   (properties & hostCoherent) != 0,
		free:       []span{{offset: 0, size: size}},
	}
	info := raw.MemoryAllocateInfo{AllocationSize: size, MemoryTypeIndex: uint32(memoryType)}
	if err := create(d, d.api.AllocateMemory, &info, &b.handle); err != nil {
		return nil, err
	}
	if mapped {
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

// release gives part back to its block, and frees the block once it is unused.
func (a *allocator) release(part allocation) {
	b := part.block
	if b == nil {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	b.giveBack(part.span)
	if !b.isUnused() {
		return
	}
	a.device.api.FreeMemory(a.device.handle, b.handle)
	a.shared = slices.DeleteFunc(a.shared, func(other *block) bool { return other == b })
	a.stats.Bytes -= int64(b.size)
}

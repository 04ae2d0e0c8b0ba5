package vk

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Devices allow as few as 4,096 allocations, so small buffers share blocks.
const (
	sharedBlockBytes = 1 << 20
	largestShared    = sharedBlockBytes / 4
)

// mostHeaps is what Vulkan allows a device.
const mostHeaps = 16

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

	mu        sync.Mutex
	shared    []*block         // the blocks that small buffers share
	heapBytes [mostHeaps]int64 // what the blocks take of each heap
	stats     MemoryStats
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

// allocate finds memory that meets need, in the best memory type of where that has any left.
func (a *allocator) allocate(need raw.MemoryRequirements, where placement, share sharing) (allocation, error) {
	p := a.device.physical
	candidates := p.memory.candidates(need.MemoryTypeBits, where)
	if len(candidates) == 0 {
		return allocation{}, fmt.Errorf("%w: no memory type fits", ErrOutOfMemory)
	}
	// Whole atoms let a flush of one allocation leave its neighbours alone.
	alignment := max(need.Alignment, p.atomBytes())
	size := alignUp(need.Size, alignment)
	isShared := share == mayShareBlock && size <= largestShared

	a.mu.Lock()
	defer a.mu.Unlock()
	a.stats.Allocations++
	blockSize := size
	if isShared {
		part, found := a.takeShared(candidates, size, alignment)
		if found {
			return part, nil
		}
		blockSize = sharedBlockBytes
	}
	b, err := a.newBlockInAny(candidates, blockSize)
	if err != nil {
		return allocation{}, err
	}
	wantsLocal := where[0] == deviceLocal
	if p.Kind == Discrete && wantsLocal && !b.has(deviceLocal) {
		a.device.counters.spilledBytes.Add(int64(blockSize))
	}
	if isShared {
		b.madeFor = candidates[0]
		a.shared = append(a.shared, b)
	}
	part, _ := b.take(size, alignment) // a new block has room
	return part, nil
}

// takeShared takes memory from a shared block, and reports whether one had room. A block
// in a lesser memory type will only do if it was itself made for want of the best: a buffer
// that wants local memory must not land in the host's just because staging has a block there.
func (a *allocator) takeShared(candidates []candidate, size, alignment uint64) (allocation, bool) {
	for _, b := range a.shared {
		if b.madeFor != candidates[0] || !slices.Contains(candidates, b.candidate) {
			continue
		}
		part, fits := b.take(size, alignment)
		if fits {
			return part, true
		}
	}
	return allocation{}, false
}

// newBlockInAny tries each of candidates in turn, for as long as the driver is out of memory.
func (a *allocator) newBlockInAny(candidates []candidate, size uint64) (b *block, err error) {
	for _, c := range a.fullHeapsLast(candidates, int64(size)) {
		b, err = a.newBlock(c, size)
		if !errors.Is(err, ErrOutOfMemory) {
			return b, err
		}
	}
	return nil, err
}

// fullHeapsLast moves the candidates whose heaps lack size bytes to the end, so that
// a full local heap comes after the host's. Beyond its budget a driver may not refuse, but
// evict other memory, which is far slower.
func (a *allocator) fullHeapsLast(candidates []candidate, size int64) []candidate {
	if len(a.device.physical.memory.heaps) == 1 {
		return candidates
	}
	available := a.availableByHeap()
	var roomy, full []candidate
	for _, c := range candidates {
		if size <= available[c.heap] {
			roomy = append(roomy, c)
		} else {
			full = append(full, c)
		}
	}
	return append(roomy, full...)
}

func (a *allocator) newBlock(c candidate, size uint64) (*block, error) {
	d := a.device
	heapSize := d.physical.memory.heaps[c.heap].size
	needed := int64(size)
	if d.physical.memory.emulated { // a real driver keeps count itself, and may allow more than its heap
		needed += a.heapBytes[c.heap]
	}
	if needed > heapSize {
		return nil, fmt.Errorf("%w: no room in a heap of %d MiB", raw.ErrorOutOfDeviceMemory, heapSize>>20)
	}
	b := &block{candidate: c, size: size, free: []span{{offset: 0, size: size}}}
	info := raw.MemoryAllocateInfo{AllocationSize: size, MemoryTypeIndex: c.driverIndex}
	if err := create(d, d.api.AllocateMemory, &info, &b.handle); err != nil {
		return nil, err
	}
	if c.mapped {
		if err := b.mapMemory(d); err != nil {
			d.api.FreeMemory(d.handle, b.handle)
			return nil, err
		}
	}
	a.heapBytes[c.heap] += int64(size)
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
	a.heapBytes[b.heap] -= int64(b.size)
	a.stats.Bytes -= int64(b.size)
}

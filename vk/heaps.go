package vk

import (
	"slices"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const memoryBudgetExtension = "VK_EXT_memory_budget"

const (
	deviceLocal  = raw.MemoryPropertyDeviceLocalBit
	hostVisible  = raw.MemoryPropertyHostVisibleBit
	hostCoherent = raw.MemoryPropertyHostCoherentBit
	hostCached   = raw.MemoryPropertyHostCachedBit

	// A memory type with any other property, such as being protected, needs a feature of its own.
	plainProperties = deviceLocal | hostVisible | hostCoherent | hostCached
)

// heap is one pool of physical memory.
type heap struct {
	size    int64
	isLocal bool // to the device
}

// memoryType is one way of using a heap.
type memoryType struct {
	heap        int
	properties  raw.MemoryPropertyFlags
	driverIndex uint32 // what the driver calls it
}

func (t memoryType) has(wanted raw.MemoryPropertyFlags) bool {
	return (t.properties & wanted) == wanted
}

// memoryLayout is a device's heaps and memory types.
type memoryLayout struct {
	heaps []heap
	types []memoryType // the driver lists the faster of two alike first

	hasBudget bool // the driver tells how much of each heap is left
	emulated  bool // a test mode has made them up; see mode.go
}

func layoutOf(memory *raw.PhysicalDeviceMemoryProperties) memoryLayout {
	var layout memoryLayout
	for _, h := range memory.MemoryHeaps[:memory.MemoryHeapCount] {
		isLocal := (h.Flags & raw.MemoryHeapDeviceLocalBit) != 0
		layout.heaps = append(layout.heaps, heap{size: int64(h.Size), isLocal: isLocal})
	}
	for i, t := range memory.MemoryTypes[:memory.MemoryTypeCount] {
		if (t.PropertyFlags &^ plainProperties) != 0 {
			continue
		}
		plain := memoryType{heap: int(t.HeapIndex), properties: t.PropertyFlags, driverIndex: uint32(i)}
		layout.types = append(layout.types, plain)
	}
	return layout
}

// workingHeaps returns the heaps in which a device of the given kind works at full speed.
// For an integrated GPU that is all of them, since they are the same chips: its local heaps
// may be as small as 256 MB. For any other device it is the largest local heap.
func (m memoryLayout) workingHeaps(kind Kind) []int {
	var working []int
	for i, h := range m.heaps {
		switch {
		case kind == Integrated:
			working = append(working, i)
		case h.isLocal && (len(working) == 0 || h.size > m.heaps[working[0]].size):
			working = []int{i}
		}
	}
	return working
}

// workingBytes returns the size of the working heaps.
func (m memoryLayout) workingBytes(kind Kind) (total int64) {
	for _, i := range m.workingHeaps(kind) {
		total += m.heaps[i].size
	}
	return total
}

// placement lists acceptable memory properties, the best first.
type placement []raw.MemoryPropertyFlags

var (
	onDevice     = placement{deviceLocal, 0}
	unified      = placement{deviceLocal | hostVisible | hostCached, deviceLocal, 0}
	forUploads   = placement{hostVisible | hostCoherent, hostVisible}
	forDownloads = placement{hostVisible | hostCached, hostVisible}
)

// candidate is a memory type that an allocation could have.
type candidate struct {
	memoryType
	mapped bool // the placement wants the CPU to use it
}

// candidates returns the memory types that meet where and have a bit in allowedTypes, the best first.
func (m memoryLayout) candidates(allowedTypes uint32, where placement) []candidate {
	var found []candidate
	for _, wanted := range where {
		for _, t := range m.types {
			isAllowed := ((allowedTypes >> t.driverIndex) & 1) == 1
			isListed := slices.ContainsFunc(found, func(c candidate) bool { return c.memoryType == t })
			if isAllowed && t.has(wanted) && !isListed {
				found = append(found, candidate{memoryType: t, mapped: (wanted & hostVisible) != 0})
			}
		}
	}
	return found
}

// AvailableBytes returns how much more of [Info.MemoryBytes] the process can expect to get
// now. If the driver has VK_EXT_memory_budget, that allows for other programs and for a
// [Host]. Otherwise only what was allocated through d counts as taken.
func (d *Device) AvailableBytes() (total int64) {
	d.memory.mu.Lock()
	defer d.memory.mu.Unlock()
	available := d.memory.availableByHeap()
	for _, i := range d.physical.memory.workingHeaps(d.physical.Kind) {
		total += available[i]
	}
	return total
}

// availableByHeap returns the bytes that each heap has left. a.mu must be held.
func (a *allocator) availableByHeap() []int64 {
	p := a.device.physical
	var driver raw.PhysicalDeviceMemoryBudgetPropertiesEXT
	if p.memory.hasBudget {
		properties := raw.PhysicalDeviceMemoryProperties2{Next: raw.Link(&driver)}
		a.device.api.GetPhysicalDeviceMemoryProperties2(p.handle, &properties)
	}
	available := make([]int64, len(p.memory.heaps))
	for i, h := range p.memory.heaps {
		left := h.size - a.heapBytes[i]
		if p.memory.hasBudget {
			left = min(left, int64(driver.HeapBudget[i])-int64(driver.HeapUsage[i]))
		}
		available[i] = max(left, 0)
	}
	return available
}

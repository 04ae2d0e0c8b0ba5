package vk

import (
	"unsafe"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// largestAtomBytes is the largest nonCoherentAtomSize that Vulkan allows. Memory that
// is not coherent is flushed and invalidated in whole atoms.
const largestAtomBytes = 256

// mapping is a block's memory as the CPU sees it. It is zero unless the block is mapped.
type mapping struct {
	bytes []byte

	// behindCache is nil, except where a test mode emulates memory that is not coherent.
	// It is then the device's memory, and bytes is a copy that stands for the CPU's cache.
	// So a missing flush or invalidation gives wrong data, as it may on such a device.
	behindCache []byte
}

func (b *block) mapMemory(d *Device) error {
	var address unsafe.Pointer
	if err := d.api.MapMemory(d.handle, b.handle, 0, raw.WholeSize, 0, &address); err != nil {
		return err
	}
	b.bytes = unsafe.Slice((*byte)(address), b.size)
	if d.physical.memory.emulated && !b.has(hostCoherent) {
		b.behindCache = b.bytes
		b.bytes = make([]byte, b.size)
	}
	return nil
}

// IsMapped reports whether the CPU can reach the buffer's memory. If it can, [Buffer.Read]
// and [Buffer.Write] are plain copies. If not, they submit work and wait for it.
func (b *Buffer) IsMapped() bool { return b.checkAlive() == nil && b.memory.block.mapped }

func (b *Buffer) mapped() []byte { return b.memory.block.bytes[b.memory.offset:][:b.size] }

// writeMapped copies data into a mapped buffer, for the device to see.
func (b *Buffer) writeMapped(offset int, data []byte) error {
	// The flush writes back whole atoms, so the CPU must first see what the device has
	// written to the other bytes of the first and the last.
	atom := int(b.device.physical.atomBytes())
	for _, edge := range []int{offset, offset + len(data)} {
		if edge%atom == 0 {
			continue
		}
		if err := b.invalidate(edge, 1); err != nil {
			return err
		}
	}
	copy(b.mapped()[offset:], data)
	return b.flush(offset, len(data))
}

// readMapped fills data with what the device has written to a mapped buffer.
func (b *Buffer) readMapped(offset int, data []byte) error {
	if err := b.invalidate(offset, len(data)); err != nil {
		return err
	}
	copy(data, b.mapped()[offset:])
	return nil
}

// flush makes size bytes that the CPU has written at offset visible to the device.
func (b *Buffer) flush(offset, size int) error {
	d := b.device
	block := b.memory.block
	d.counters.writtenBytes.Add(int64(size))
	if block.has(hostCoherent) || size == 0 {
		return nil
	}
	atoms := b.atomsAround(offset, size)
	d.counters.flushedBytes.Add(int64(atoms.Size))
	if block.behindCache != nil {
		copy(block.behindCache[atoms.Offset:], block.bytes[atoms.Offset:][:atoms.Size])
	}
	return d.api.FlushMappedMemoryRanges(d.handle, 1, &atoms)
}

// invalidate makes size bytes that the device has written at offset visible to the CPU.
func (b *Buffer) invalidate(offset, size int) error {
	d := b.device
	block := b.memory.block
	if block.has(hostCoherent) || size == 0 {
		return nil
	}
	atoms := b.atomsAround(offset, size)
	if block.behindCache != nil {
		copy(block.bytes[atoms.Offset:], block.behindCache[atoms.Offset:][:atoms.Size])
	}
	return d.api.InvalidateMappedMemoryRanges(d.handle, 1, &atoms)
}

// atomsAround returns the whole atoms of the buffer's block that hold size bytes at offset.
func (b *Buffer) atomsAround(offset, size int) raw.MappedMemoryRange {
	atom := b.device.physical.atomBytes()
	start := b.memory.offset + uint64(offset)
	end := alignUp(start+uint64(size), atom)
	start -= start % atom
	return raw.MappedMemoryRange{Memory: b.memory.block.handle, Offset: start, Size: end - start}
}

package vk

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	transferUsage = raw.BufferUsageTransferSrcBit | raw.BufferUsageTransferDstBit
	shaderUsage   = raw.BufferUsageStorageBufferBit | raw.BufferUsageUniformTexelBufferBit | raw.BufferUsageIndirectBufferBit

	// transferChunk bounds the staging memory of a large Read or Write.
	transferChunk = 4 << 20
)

// Buffer is device memory that shaders, copies and indirect commands can use.
type Buffer struct {
	device *Device
	name   string
	size   int
	handle raw.Buffer
	memory allocation
	views  map[int]raw.BufferView // by words in a texel
}

// NewBuffer returns a buffer of at least size bytes, with undefined contents. The
// name is for error messages.
func (d *Device) NewBuffer(name string, size int) (*Buffer, error) {
	if limit := d.physical.Limits.StorageBytes; size < 0 || int64(size) > limit {
		return nil, fmt.Errorf("%w: the %s need %d bytes, and one buffer on this device holds %d", ErrOutOfMemory, name, size, limit)
	}
	where := unified
	if d.physical.Kind == Discrete {
		where = onDevice
	}
	return d.newBuffer(name, size, transferUsage|shaderUsage, where)
}

func (d *Device) newBuffer(name string, size int, usage raw.BufferUsageFlags, where placement) (*Buffer, error) {
	b := &Buffer{device: d, name: name, size: alignUp(max(size, 1), 16)}
	if err := b.create(usage, where); err != nil {
		b.Release()
		return nil, fmt.Errorf("allocating %d bytes for the %s: %w", size, name, err)
	}
	return b, nil
}

func (b *Buffer) create(usage raw.BufferUsageFlags, where placement) (err error) {
	d := b.device
	if err := create(d, d.api.CreateBuffer, &raw.BufferCreateInfo{Size: uint64(b.size), Usage: usage}, &b.handle); err != nil {
		return err
	}
	var need raw.MemoryRequirements
	d.api.GetBufferMemoryRequirements(d.handle, b.handle, &need)
	if b.memory, err = d.memory.allocate(need, where, true); err != nil {
		return err
	}
	return d.api.BindBufferMemory(d.handle, b.handle, b.memory.block.handle, b.memory.offset)
}

// Size returns the buffer's size in bytes, a multiple of 16. That of nil is 0.
func (b *Buffer) Size() int {
	if b == nil {
		return 0
	}
	return b.size
}

// Release frees the buffer.
func (b *Buffer) Release() {
	if b == nil || b.device == nil {
		return
	}
	d := b.device
	for _, view := range b.views {
		d.api.DestroyBufferView(d.handle, view)
	}
	d.api.DestroyBuffer(d.handle, b.handle)
	d.memory.release(b.memory)
	*b = Buffer{name: b.name}
}

// Write copies data into the buffer at once. No submitted work may be using that
// part; [Commands.Write] takes its turn instead.
func (b *Buffer) Write(offset int, data []byte) error {
	if err := b.checkRange(offset, len(data)); err != nil {
		return err
	}
	if b.memory.block.mapped != nil {
		copy(b.mapped()[offset:], data)
		return b.synchronize(b.device.api.FlushMappedMemoryRanges)
	}
	return b.inChunks(offset, data, (*Commands).Write)
}

// Read fills data from the buffer at once. No submitted work may be writing that
// part; [Commands.Read] takes its turn instead.
func (b *Buffer) Read(offset int, data []byte) error {
	if err := b.checkRange(offset, len(data)); err != nil {
		return err
	}
	if b.memory.block.mapped != nil {
		err := b.synchronize(b.device.api.InvalidateMappedMemoryRanges)
		copy(data, b.mapped()[offset:])
		return err
	}
	return b.inChunks(offset, data, (*Commands).Read)
}

func (b *Buffer) inChunks(offset int, data []byte, transfer func(*Commands, *Buffer, int, []byte)) (err error) {
	d := b.device
	d.transferMu.Lock()
	defer d.transferMu.Unlock()
	if d.transfers == nil {
		if d.transfers, err = d.NewCommands(); err != nil {
			return err
		}
	}
	for start := 0; start < len(data) && err == nil; start += transferChunk {
		err = d.transfers.Run(func() {
			transfer(d.transfers, b, offset+start, data[start:min(start+transferChunk, len(data))])
		})
	}
	return err
}

func (b *Buffer) checkRange(offset, size int) error {
	if b == nil || b.device == nil {
		return errors.New("a buffer is nil or was released")
	}
	if offset < 0 || size < 0 || size > b.size-offset {
		return fmt.Errorf("%d bytes at %d do not fit the %s, of %d bytes", size, offset, b.name, b.size)
	}
	return nil
}

func (b *Buffer) mapped() []byte { return b.memory.block.mapped[b.memory.offset:][:b.size] }

// synchronize flushes or invalidates the host's cache of memory that needs it.
func (b *Buffer) synchronize(command func(raw.Device, uint32, *raw.MappedMemoryRange) error) error {
	if b.memory.block.coherent {
		return nil
	}
	return command(b.device.handle, 1, &raw.MappedMemoryRange{Memory: b.memory.block.handle, Offset: b.memory.offset, Size: b.memory.size})
}

var texelFormats = map[int]raw.Format{1: raw.FormatR32Uint, 2: raw.FormatR32G32Uint, 4: raw.FormatR32G32B32A32Uint}

// texelView returns a view of as much of the buffer as the device can fetch from.
func (b *Buffer) texelView(words int) (raw.BufferView, error) {
	view, d := b.views[words], b.device
	if view != 0 {
		return view, nil
	}
	info := raw.BufferViewCreateInfo{Buffer: b.handle, Format: texelFormats[words], Range: uint64(min(b.size, 4*words*d.physical.Limits.Texels))}
	if err := create(d, d.api.CreateBufferView, &info, &view); err != nil {
		return 0, err
	}
	if b.views == nil {
		b.views = map[int]raw.BufferView{}
	}
	b.views[words] = view
	return view, nil
}

// Bytes returns the memory of values, as a shader sees it. T must be made of
// numbers alone.
func Bytes[T comparable](values []T) []byte {
	var zero T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(zero)))
}

// BytesOf is [Bytes] for one value.
func BytesOf[T comparable](value *T) []byte { return Bytes(unsafe.Slice(value, 1)) }

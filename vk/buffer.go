package vk

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	transferUsage = raw.BufferUsageTransferSrcBit | raw.BufferUsageTransferDstBit
	shaderUsage   = raw.BufferUsageStorageBufferBit |
		raw.BufferUsageUniformTexelBufferBit |
		raw.BufferUsageIndirectBufferBit

	// bufferAlignment rounds a buffer's size up to whole texels of the widest format.
	bufferAlignment = 16
)

// Buffer is device memory that shaders, copies and indirect commands can use.
type Buffer struct {
	device *Device // nil once the buffer is released
	name   string
	size   int
	handle raw.Buffer
	memory allocation
	views  map[int]raw.BufferView // by the number of words in a texel
}

// NewBuffer returns a buffer of at least size bytes, with undefined contents. The
// name is for error messages and debuggers, and reads best as a plural, such as "triangles".
// If size is negative, above [Limits.StorageBytes] or more than the device has left,
// the error is [ErrOutOfMemory]. The caller must release the buffer.
func (d *Device) NewBuffer(name string, size int) (*Buffer, error) {
	limit := d.physical.Limits.StorageBytes
	if size < 0 || int64(size) > limit {
		return nil, fmt.Errorf("%w: the %s need %d bytes, and one buffer on this device holds %d",
			ErrOutOfMemory, name, size, limit)
	}
	where := unified
	if d.physical.Kind == Discrete {
		where = onDevice
	}
	return d.newBuffer(name, size, transferUsage|shaderUsage, where)
}

func (d *Device) newBuffer(name string, size int, usage raw.BufferUsageFlags, where placement) (*Buffer, error) {
	b := &Buffer{device: d, name: name, size: alignUp(max(size, 1), bufferAlignment)}
	if err := b.create(usage, where); err != nil {
		b.Release()
		return nil, fmt.Errorf("allocating %d bytes for the %s: %w", size, name, err)
	}
	return b, nil
}

func (b *Buffer) create(usage raw.BufferUsageFlags, where placement) error {
	d := b.device
	info := raw.BufferCreateInfo{Size: uint64(b.size), Usage: usage}
	if err := create(d, d.api.CreateBuffer, &info, &b.handle); err != nil {
		return err
	}
	d.setName(raw.ObjectTypeBuffer, uint64(b.handle), b.name)
	var need raw.MemoryRequirements
	d.api.GetBufferMemoryRequirements(d.handle, b.handle, &need)
	memory, err := d.memory.allocate(need, where, mayShareBlock)
	if err != nil {
		return err
	}
	b.memory = memory
	return d.api.BindBufferMemory(d.handle, b.handle, memory.block.handle, memory.offset)
}

// Size returns the buffer's size in bytes, a multiple of 16. It is 0 if b is nil or released.
func (b *Buffer) Size() int {
	if b == nil {
		return 0
	}
	return b.size
}

// Release frees the buffer. No submitted work may be using it; see [Commands.Retire].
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

// Write copies data into the buffer, from byte offset on, before it returns. No
// submitted work may be using those bytes, nor writing within 256 bytes of them. To
// write in order with other work, use [Commands.Write].
func (b *Buffer) Write(offset int, data []byte) error {
	if err := b.checkRange(offset, len(data)); err != nil {
		return err
	}
	if len(data) == 0 {
		return nil
	}
	if b.IsMapped() {
		return b.writeMapped(offset, data)
	}
	return b.device.transfer(func(c *Commands) { c.Write(b, offset, data) })
}

// Read fills data from the buffer, from byte offset on, before it returns. No
// submitted work may be writing those bytes. To read in order with other work, use
// [Commands.Read].
func (b *Buffer) Read(offset int, data []byte) error {
	if err := b.checkRange(offset, len(data)); err != nil {
		return err
	}
	if len(data) == 0 {
		return nil
	}
	if b.IsMapped() {
		return b.readMapped(offset, data)
	}
	return b.device.transfer(func(c *Commands) { c.Read(b, offset, data) })
}

// transfer runs a read or a write of a buffer that is not mapped, on the device's own commands.
func (d *Device) transfer(record func(*Commands)) error {
	d.transferMu.Lock()
	defer d.transferMu.Unlock()
	if d.transfers == nil {
		commands, err := d.NewCommands()
		if err != nil {
			return err
		}
		d.transfers = commands
	}
	return d.transfers.Run(func() { record(d.transfers) })
}

func (b *Buffer) checkAlive() error {
	if b == nil || b.device == nil {
		return errors.New("a buffer is nil or was released")
	}
	return nil
}

func (b *Buffer) checkRange(offset, size int) error {
	if err := b.checkAlive(); err != nil {
		return err
	}
	if offset < 0 || size < 0 || size > b.size-offset {
		return fmt.Errorf("%d bytes at %d do not fit the %s, of %d bytes", size, offset, b.name, b.size)
	}
	return nil
}

// texelFormats is indexed by the number of words in a texel.
var texelFormats = map[int]raw.Format{
	1: raw.FormatR32Uint,
	2: raw.FormatR32G32Uint,
	4: raw.FormatR32G32B32A32Uint,
}

// texelView returns a view of as much of the buffer as the device can fetch from.
func (b *Buffer) texelView(texelWords int) (raw.BufferView, error) {
	view := b.views[texelWords]
	if view != 0 {
		return view, nil
	}
	d := b.device
	fetchableBytes := wordBytes * texelWords * d.physical.Limits.Texels
	info := raw.BufferViewCreateInfo{
		Buffer: b.handle,
		Format: texelFormats[texelWords],
		Range:  uint64(min(b.size, fetchableBytes)),
	}
	if err := create(d, d.api.CreateBufferView, &info, &view); err != nil {
		return 0, err
	}
	if b.views == nil {
		b.views = map[int]raw.BufferView{}
	}
	b.views[texelWords] = view
	return view, nil
}

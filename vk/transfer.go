package vk

import (
	"errors"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const smallestStagingBytes = 64 << 10

// Fill sets size bytes of b, from offset on, to a repeated word. Both must be
// multiples of 4.
func (c *Commands) Fill(b *Buffer, offset, size int, word uint32) {
	if c.ready() && c.check(b.checkRange(offset, size)) && size > 0 {
		c.order(access{b, true})
		c.api.CmdFillBuffer(c.recording, b.handle, uint64(offset), uint64(size), word)
	}
}

// Copy copies size bytes between buffers, or between separate parts of one.
func (c *Commands) Copy(to *Buffer, toOffset int, from *Buffer, fromOffset, size int) {
	if c.ready() && c.check(to.checkRange(toOffset, size)) && c.check(from.checkRange(fromOffset, size)) && size > 0 {
		c.order(access{from, false}, access{to, true})
		c.copy(to, toOffset, from, fromOffset, size)
	}
}

func (c *Commands) copy(to *Buffer, toOffset int, from *Buffer, fromOffset, size int) {
	c.api.CmdCopyBuffer(c.recording, from.handle, to.handle, 1, &raw.BufferCopy{SrcOffset: uint64(fromOffset), DstOffset: uint64(toOffset), Size: uint64(size)})
}

// Write copies data, as it is now, into b.
func (c *Commands) Write(b *Buffer, offset int, data []byte) {
	if part, ok := c.stage(b, offset, data); ok {
		copy(part.buffer.mapped()[part.offset:], data)
		c.order(access{b, true})
		c.copy(b, offset, part.buffer, part.offset, len(data))
	}
}

// Read copies from b into data, which is filled when [Commands.Wait] returns.
func (c *Commands) Read(b *Buffer, offset int, data []byte) {
	if part, ok := c.stage(b, offset, data); ok {
		c.staging.reads = append(c.staging.reads, part)
		c.order(access{b, false})
		c.copy(part.buffer, part.offset, b, offset, len(data))
	}
}

// staging is host-visible memory, handed out in order for one recording.
type staging struct {
	buffers []*Buffer
	current int // the buffer that is being handed out
	used    int // bytes of it
	reads   []staged
}

type staged struct {
	buffer *Buffer
	offset int
	data   []byte
}

// stage finds room for data on its way to or from b.
func (c *Commands) stage(b *Buffer, offset int, data []byte) (staged, bool) {
	if !c.ready() || !c.check(b.checkRange(offset, len(data))) || len(data) == 0 {
		return staged{}, false
	}
	s := &c.staging
	for s.current < len(s.buffers) && s.used+len(data) > s.buffers[s.current].size {
		s.current, s.used = s.current+1, 0
	}
	if s.current == len(s.buffers) {
		// Doubling bounds the number of buffers when the sizes creep up.
		size := max(len(data), smallestStagingBytes<<min(len(s.buffers), 12))
		buffer, err := c.device.newBuffer("staging memory", size, transferUsage, forStaging)
		if !c.check(err) {
			return staged{}, false
		}
		s.buffers = append(s.buffers, buffer)
	}
	part := staged{s.buffers[s.current], s.used, data}
	s.used += alignUp(len(data), 256) // no atom of memory is both written and read
	return part, true
}

func (s *staging) reset() { s.current, s.used, s.reads = 0, 0, s.reads[:0] }

func (s *staging) flush() (err error) {
	for _, b := range s.buffers {
		err = errors.Join(err, b.synchronize(b.device.api.FlushMappedMemoryRanges))
	}
	return err
}

func (s *staging) deliver() (err error) {
	for _, part := range s.reads {
		err = errors.Join(err, part.buffer.Read(part.offset, part.data))
	}
	clear(s.reads)
	s.reset()
	return err
}

func (s *staging) release() {
	for _, b := range s.buffers {
		b.Release()
	}
}

package vk

import "github.com/voxkiln/voxkiln/vk/internal/raw"

// Fill sets size bytes of b, from offset on, to a repeated word. Both offset and size
// must be multiples of 4. A size of 0 does nothing.
func (c *Commands) Fill(b *Buffer, offset, size int, word uint32) {
	c.requireRecording()
	c.Fail(b.checkRange(offset, size))
	if c.err != nil || size == 0 {
		return
	}
	c.order(access{resource: b, writes: true})
	c.api.CmdFillBuffer(c.recording, b.handle, uint64(offset), uint64(size), word)
}

// Copy copies size bytes from src at srcOffset to dst at dstOffset. The two may be one
// buffer if the ranges do not overlap. A size of 0 does nothing.
func (c *Commands) Copy(dst *Buffer, dstOffset int, src *Buffer, srcOffset, size int) {
	c.requireRecording()
	c.Fail(dst.checkRange(dstOffset, size))
	c.Fail(src.checkRange(srcOffset, size))
	if c.err != nil || size == 0 {
		return
	}
	c.order(access{resource: src}, access{resource: dst, writes: true})
	c.recordCopy(dst, dstOffset, src, srcOffset, size)
}

// Write copies data into b, from byte offset on, in order with the other commands. It
// takes data as it is now, so the caller may change it at once.
func (c *Commands) Write(b *Buffer, offset int, data []byte) {
	part, proceed := c.stage(b, offset, data)
	if !proceed {
		return
	}
	copy(part.buffer.mapped()[part.offset:], data)
	c.order(access{resource: b, writes: true})
	c.recordCopy(b, offset, part.buffer, part.offset, len(data))
}

// Read copies from b, from byte offset on, into data, in order with the other commands.
// The caller must leave data alone until [Commands.Wait] has filled it.
func (c *Commands) Read(b *Buffer, offset int, data []byte) {
	part, proceed := c.stage(b, offset, data)
	if !proceed {
		return
	}
	c.staging.reads = append(c.staging.reads, part)
	c.order(access{resource: b})
	c.recordCopy(part.buffer, part.offset, b, offset, len(data))
}

// stage checks a transfer of data to or from b, and reserves staging memory for it. There
// is nothing to proceed with if data is empty, or if the recording has stopped.
func (c *Commands) stage(b *Buffer, offset int, data []byte) (part staged, proceed bool) {
	c.requireRecording()
	c.Fail(b.checkRange(offset, len(data)))
	if c.err != nil || len(data) == 0 {
		return staged{}, false
	}
	part, err := c.staging.reserve(c.device, data)
	if err != nil {
		c.Fail(err)
		return staged{}, false
	}
	return part, true
}

// recordCopy records a copy without checks or barriers.
func (c *Commands) recordCopy(dst *Buffer, dstOffset int, src *Buffer, srcOffset, size int) {
	region := raw.BufferCopy{SrcOffset: uint64(srcOffset), DstOffset: uint64(dstOffset), Size: uint64(size)}
	c.api.CmdCopyBuffer(c.recording, src.handle, dst.handle, 1, &region)
}

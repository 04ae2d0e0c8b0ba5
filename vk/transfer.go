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
//
// The data of a recording's writes is packed into 32 MiB of staging memory. Whenever that
// is full, the commands so far are submitted as by [Commands.Split], and waited for.
func (c *Commands) Write(b *Buffer, offset int, data []byte) {
	c.stage(&c.staging.uploads, b, offset, data, func(part staged, at int) {
		copy(part.buffer.mapped()[part.offset:], part.data)
		c.order(access{resource: b, writes: true})
		c.recordCopy(b, at, part.buffer, part.offset, len(part.data))
	})
}

// Read copies from b, from byte offset on, into data, in order with the other commands.
// The caller must leave data alone until [Commands.Wait] has filled it. Reads are staged
// as writes are, in memory of their own.
func (c *Commands) Read(b *Buffer, offset int, data []byte) {
	c.stage(&c.staging.downloads, b, offset, data, func(part staged, at int) {
		c.staging.reads = append(c.staging.reads, part)
		c.order(access{resource: b})
		c.recordCopy(part.buffer, part.offset, b, at, len(part.data))
	})
}

// stage checks a transfer between data and the bytes of b from offset on, and cuts data
// into parts that have a place in r. It calls record with each part and its offset in b.
func (c *Commands) stage(r *ring, b *Buffer, offset int, data []byte, record func(part staged, at int)) {
	c.requireRecording()
	c.Fail(b.checkRange(offset, len(data)))
	for len(data) > 0 {
		if r.isFull() && c.CanSplit() {
			c.drain()
		}
		if c.err != nil {
			return
		}
		part, err := r.take(c.device, data)
		if err != nil {
			c.Fail(err)
			return
		}
		record(part, offset)
		offset += len(part.data)
		data = data[len(part.data):]
	}
}

// recordCopy records a copy without checks or barriers.
func (c *Commands) recordCopy(dst *Buffer, dstOffset int, src *Buffer, srcOffset, size int) {
	region := raw.BufferCopy{SrcOffset: uint64(srcOffset), DstOffset: uint64(dstOffset), Size: uint64(size)}
	c.api.CmdCopyBuffer(c.recording, src.handle, dst.handle, 1, &region)
}

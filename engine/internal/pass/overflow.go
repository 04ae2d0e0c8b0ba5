package pass

import (
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// OverflowCheck finds out on the device whether a recording had room. It is for
// shaders that read the results before the host can know.
type OverflowCheck struct {
	buffer *vk.Buffer // pairs of a count and a size
	counts int
}

// Collect gathers the counts that the recording expects. Call it once, after the
// recording's last pass.
func (c *OverflowCheck) Collect(r *Recorder) {
	const pairBytes = 8
	pairs := make([][2]uint32, len(r.expected))
	for i, e := range r.expected {
		pairs[i][1] = uint32(e.size)
	}
	c.counts = len(pairs)
	r.Upload(&c.buffer, "frame's counts", vk.Bytes(pairs))
	for i, e := range r.expected {
		r.Copy(c.buffer, i*pairBytes, e.buffer, e.offset, 4)
	}
}

// Flag changes the word at offset in flags: it clears the bits of reset, and then sets
// those of set if a collected count had no room.
func (c *OverflowCheck) Flag(r *Recorder, flags *vk.Buffer, offset int, set, reset uint32) {
	push := spirv.FlagArgs{Counts: uint32(c.counts), Word: uint32(offset / 4), Set: set, Clear: reset}
	args := vk.Args{Buffers: Buffers{"Counts": c.buffer, "Flags": flags}, Push: vk.BytesOf(&push)}
	r.DispatchThreads(spirv.ListFlag, Variant{}, args, 1)
}

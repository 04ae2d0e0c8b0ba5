package pass

import (
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// OverflowCheck finds out on the device whether a recording was complete. It is for
// shaders that read the results before the host has called [Recorder.Finish].
type OverflowCheck struct {
	pairs *vk.Buffer // a countAndSize for each expected count
	count int        // of pairs
}

// countAndSize is what shaders/list/flag.comp compares.
type countAndSize struct{ count, size uint32 }

// Collect gathers the counts that the recording expects, each with the size that it must
// fit. Call it once, after the recording's last pass.
func (c *OverflowCheck) Collect(r *Recorder) {
	const pairBytes = 2 * wordBytes

	// The host knows the sizes.
	pairs := make([]countAndSize, len(r.expected))
	for i, e := range r.expected {
		pairs[i] = countAndSize{count: 0, size: uint32(e.size)}
	}
	c.count = len(pairs)
	r.Upload(&c.pairs, "frame's counts", vk.Bytes(pairs))

	// Only the device knows the counts.
	for i, e := range r.expected {
		r.Copy(c.pairs, i*pairBytes, e.buffer, e.offset, wordBytes)
	}
}

// Flag changes the word at offset in flags. It clears the bits of reset, and then sets the
// bits of set if any count that [OverflowCheck.Collect] gathered has overflowed.
func (c *OverflowCheck) Flag(r *Recorder, flags *vk.Buffer, offset int, set, reset uint32) {
	push := spirv.FlagArgs{
		Counts: uint32(c.count),
		Word:   uint32(offset / wordBytes),
		Set:    set,
		Clear:  reset,
	}
	args := vk.Args{Buffers: Buffers{"Counts": c.pairs, "Flags": flags}, Push: vk.BytesOf(&push)}
	r.DispatchThreads(spirv.ListFlag, Variant{}, args, 1)
}

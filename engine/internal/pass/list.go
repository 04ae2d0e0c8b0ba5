package pass

import (
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	// ItemBytes is the size of a list's items.
	ItemBytes = 16

	tallyOffset = spirv.Shards * spirv.ShardBytes
	headerBytes = spirv.ListHeaderItems * ItemBytes
)

// List is a list that shaders append to through atomic counters. One that
// overflows keeps counting, so that the host can grow it and redo the work.
type List struct {
	Name   string
	Buffer *vk.Buffer
}

// Tally is a list's counts, as read back.
type Tally spirv.ListTally

// Overflowed reports whether items were lost since the list was reset.
func (t Tally) Overflowed() bool { return t.Needed > t.Capacity }

// Capacity returns the number of items that fit, if they spread evenly.
func (l *List) Capacity() int { return (l.Buffer.Size()-headerBytes)/ItemBytes - spirv.Shards }

// Reserve makes room for so many items, or as many as one buffer holds.
func (l *List) Reserve(k *Kit, items int) error {
	return l.reserve(k, 1, CeilDiv(items, spirv.Shards))
}

// Grow makes room, and some to spare, if the list overflowed.
func (l *List) Grow(k *Kit, t Tally) error {
	if !t.Overflowed() {
		return nil
	}
	return l.reserve(k, int(t.Needed), int(t.Needed)*3/2)
}

func (l *List) reserve(k *Kit, needed, wanted int) error {
	bytes := func(shard int) int { return headerBytes + spirv.Shards*(shard+1)*ItemBytes }
	// One row of workgroups must be able to read a shard.
	most := k.Device.Info().Limits.Workgroups * GroupSize
	return k.Reserve(&l.Buffer, l.Name, k.Roomy(bytes(needed), bytes(min(wanted, most))))
}

// Reset empties the list, and forgets any overflow.
func (l *List) Reset(r Recorder) { r.Fill(l.Buffer, 0, headerBytes, 0) }

// Empty lets a sealed list be filled again, and remembers any overflow.
func (l *List) Empty(r Recorder) { r.Fill(l.Buffer, 0, tallyOffset, 0) }

// Seal ends the appends, for readers whose threads take so many items each.
func (l *List) Seal(r Recorder, itemsAThread int) {
	push := spirv.SealArgs{ItemsAGroup: uint32(itemsAThread * GroupSize)}
	r.Dispatch(r.Compute(spirv.ListSeal, Variant{}), vk.Args{Buffers: Buffers{"List": l.Buffer}, Push: vk.BytesOf(&push)}, 1, 1)
}

// SealTriangles ends the appends, for [List.Draw].
func (l *List) SealTriangles(r Recorder) { l.Seal(r, 0) }

// Dispatch runs a compute pipeline over the sealed list.
func (l *List) Dispatch(r Recorder, p *vk.Pipeline, args vk.Args) {
	r.DispatchIndirect(p, args, l.Buffer, tallyOffset)
}

// Draw draws a triangle for each item of the sealed list.
func (l *List) Draw(r Recorder, p *vk.Pipeline, args vk.Args, canvas *vk.Canvas) {
	r.DrawIndirect(p, args, canvas, l.Buffer, tallyOffset)
}

// Read fills t when the recording is done.
func (l *List) Read(r Recorder, t *Tally) { r.Read(l.Buffer, tallyOffset, vk.BytesOf(t)) }

// Release frees the list.
func (l *List) Release() {
	l.Buffer.Release()
	l.Buffer = nil
}

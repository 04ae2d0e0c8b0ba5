package pass

import (
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	// ItemBytes is the size of a list's items.
	ItemBytes = 16

	commandOffset = 16                                // in the header
	overheadBytes = spirv.ListHeaderBytes + ItemBytes // with the spare item
)

// List is a list that shaders append to through an atomic counter. One that
// overflows keeps counting, so that the host can grow it and redo the work.
type List struct {
	Name   string
	Buffer *vk.Buffer
}

// Tally is a list's counts, as read back.
type Tally spirv.ListHeader

// Overflowed reports whether items were lost since the list was reset.
func (t Tally) Overflowed() bool { return t.Needed > t.Capacity }

// Capacity returns the number of items that fit.
func (l *List) Capacity() int { return (l.Buffer.Size() - overheadBytes) / ItemBytes }

// Reserve makes room for the items that are needed and, if it can, those wanted.
func (l *List) Reserve(k *Kit, needed, wanted int) error {
	return k.Reserve(&l.Buffer, l.Name, k.Roomy(overheadBytes+needed*ItemBytes, overheadBytes+wanted*ItemBytes))
}

// Grow makes room, and some to spare, if the list overflowed.
func (l *List) Grow(k *Kit, t Tally) error {
	if !t.Overflowed() {
		return nil
	}
	return l.Reserve(k, int(t.Needed), int(t.Needed)*3/2)
}

// Reset empties the list, and forgets any overflow.
func (l *List) Reset(r Recorder) {
	r.Write(l.Buffer, 0, vk.BytesOf(&spirv.ListHeader{Capacity: uint32(l.Capacity())}))
	r.Fill(l.Buffer, l.Buffer.Size()-ItemBytes, ItemBytes, 0)
}

// Empty lets a sealed list be filled again, and remembers any overflow.
func (l *List) Empty(r Recorder) { r.Fill(l.Buffer, 0, 4, 0) }

// Seal ends the appends, for readers whose threads take so many items each.
func (l *List) Seal(r Recorder, itemsAThread int) {
	push := spirv.SealArgs{ItemsAGroup: uint32(itemsAThread * GroupSize)}
	r.Dispatch(r.Compute(spirv.ListSeal, Variant{}), vk.Args{Buffers: Buffers{"List": l.Buffer}, Push: vk.BytesOf(&push)}, 1, 1)
}

// SealTriangles ends the appends, for [List.Draw].
func (l *List) SealTriangles(r Recorder) { l.Seal(r, 0) }

// Dispatch runs a compute pipeline over the sealed list.
func (l *List) Dispatch(r Recorder, p *vk.Pipeline, args vk.Args) {
	r.DispatchIndirect(p, args, l.Buffer, commandOffset)
}

// Draw draws a triangle for each item of the sealed list.
func (l *List) Draw(r Recorder, p *vk.Pipeline, args vk.Args, canvas *vk.Canvas) {
	r.DrawIndirect(p, args, canvas, l.Buffer, commandOffset)
}

// Read fills t when the recording is done.
func (l *List) Read(r Recorder, t *Tally) { r.Read(l.Buffer, 0, vk.BytesOf(t)) }

// Release frees the list.
func (l *List) Release() {
	l.Buffer.Release()
	l.Buffer = nil
}

package pass

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	// ItemBytes is the size of a list's items.
	ItemBytes = 16

	tallyOffset = spirv.Lanes * spirv.LaneBytes
	headerBytes = spirv.ListHeaderItems * ItemBytes

	// unevenness is what one workgroup may add to a shard beyond its share.
	unevenness = 16 * GroupSize
)

// List is a list that shaders append to through atomic counters. One that
// overflows keeps counting, so that the next recording has room.
type List struct {
	Buffer *vk.Buffer

	shard        Capacity
	count        uint32
	itemsAThread int // that it was sealed for, or -1
}

// Reset empties the list, and makes room for about guess items. Once this recording has
// sealed it, it keeps its size.
func (l *List) Reset(r *Recorder, name string, guess int) {
	if r.expects(&l.shard) {
		l.Clear(r) // an overflow earlier in this recording must not be forgotten
		return
	}
	limits := r.Pipelines.Device.Info().Limits
	storable := (int(limits.StorageBytes)-headerBytes)/ItemBytes/spirv.Lanes - 1
	readable := limits.Workgroups * GroupSize // one row of workgroups reads a shard
	size := l.shard.Plan(r.Pipelines, name, min(guess, guess/spirv.Lanes+unevenness), min(storable, readable))
	if size > readable {
		r.Fail(fmt.Errorf("%w: the %s are more than one dispatch on this device can read", ErrOverLimit, name))
	}
	r.Reserve(&l.Buffer, name, headerBytes+spirv.Lanes*(size+1)*ItemBytes)
	l.shard.Size = min((l.Buffer.Size()-headerBytes)/ItemBytes/spirv.Lanes-1, readable)
	r.Fill(l.Buffer, 0, headerBytes, 0)
	l.itemsAThread = -1
}

// Empty lets a list be filled again, and remembers any overflow.
func (l *List) Clear(r *Recorder) {
	r.Fill(l.Buffer, 0, tallyOffset, 0)
	l.itemsAThread = -1
}

// Reopen lets a sealed list take more items.
func (l *List) Reopen() { l.itemsAThread = -1 }

// Seed makes an empty list hold one item, and returns where in the buffer it is.
func (l *List) Seed(r *Recorder, item [4]uint32) (offset int) {
	r.Fill(l.Buffer, 0, 4, 1)
	r.Write(l.Buffer, headerBytes, vk.Bytes(item[:]))
	return headerBytes
}

// Slots returns a number above every index of an item.
func (l *List) Slots() int { return l.Buffer.Size() / ItemBytes }

// Seal ends the appends, for readers whose threads take so many items each. For
// 0, they draw a triangle for each.
func (l *List) Seal(r *Recorder, itemsAThread int) {
	if l.itemsAThread == itemsAThread {
		return
	}
	l.itemsAThread = itemsAThread
	push := spirv.SealArgs{ItemsAGroup: uint32(itemsAThread * GroupSize)}
	r.DispatchThreads(spirv.ListSeal, Variant{}, vk.Args{Buffers: Buffers{"List": l.Buffer}, Push: vk.BytesOf(&push)}, 1)
	r.Expect(&l.shard, l.Buffer, tallyOffset+spirv.ListTallyNeeded)
}

// Runs seals the list, and runs a compute shader with a thread for every so many items.
func (l *List) DispatchRuns(r *Recorder, itemsAThread int, shader spirv.Shader, variant Variant, args vk.Args) {
	l.Seal(r, itemsAThread)
	r.DispatchIndirect(r.Compute(shader, variant), args, l.Buffer, tallyOffset)
}

// Each is [List.Runs] with a thread for each item.
func (l *List) DispatchEach(r *Recorder, shader spirv.Shader, variant Variant, args vk.Args) {
	l.DispatchRuns(r, 1, shader, variant, args)
}

// Shares is [List.Runs] for threads that take [Pipelines.ItemsAThread] items.
func (l *List) DispatchBatches(r *Recorder, shader spirv.Shader, variant Variant, args vk.Args) {
	l.DispatchRuns(r, r.Pipelines.ItemsAThread(), shader, variant, args)
}

// Draw seals the list, and draws a triangle for each item, with an instance for
// each shard.
func (l *List) Draw(r *Recorder, p *vk.Pipeline, args vk.Args, canvas *vk.Canvas) {
	l.Seal(r, 0)
	r.DrawIndirect(p, args, canvas, l.Buffer, tallyOffset)
}

// ReadCount has [List.Count] tell the sealed list's length, once the recording is done.
func (l *List) ReadCount(r *Recorder) {
	r.Read(l.Buffer, tallyOffset+spirv.ListTallyCount, vk.BytesOf(&l.count))
}

// Count returns the length that was read last.
func (l *List) Count() int { return int(l.count) }

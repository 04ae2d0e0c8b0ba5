package pass

import (
	"fmt"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// ItemBytes is the size of an item of a [List]: four words.
const ItemBytes = 16

// A list's buffer starts with a header: the counter of each lane, and then the tally, which
// sealing writes. The lanes' items follow. See shaders/lib/layout.glsl.
const (
	tallyOffset = spirv.Lanes * spirv.LaneBytes
	headerBytes = spirv.ListHeaderItems * ItemBytes

	// spareItems follow each lane's last item. Appends that do not fit land there.
	spareItems = 1

	// laneImbalance is how many items one workgroup may add to a lane beyond an even share.
	laneImbalance = 16 * GroupSize
)

// Values of List.sealedFor that are not a number of items.
const (
	notSealed     = -1
	sealedForDraw = 0
)

// List is a list that shaders append to. It is cut into lanes, each with its own atomic
// counter, so that threads do not all wait for one. A lane that overflows keeps counting,
// and the next recording makes the list large enough.
//
// A recording resets the list, runs the shaders that append to it, and then runs a shader
// over its items, with [List.DispatchEach] for example. The zero List is ready for [List.Reset].
type List struct {
	Buffer *vk.Buffer

	lane      Capacity // of each lane
	expected  int      // about how many items this recording appends, for their cost
	lastGuess int
	sealedFor int    // the itemsPerThread of the last Seal, or notSealed
	count     uint32 // where ReadCount puts the length
}

// Reset empties the list, and sizes it for about guess items. If this recording has already
// sealed the list, it keeps its size. The name is for error messages and [Pipelines.ForceOverflow].
func (l *List) Reset(r *Recorder, name string, guess int) {
	if r.expects(&l.lane) {
		// A new buffer or header would forget an overflow earlier in this recording.
		l.Clear(r)
		return
	}
	limits := r.Pipelines.Device.Info().Limits
	storable := laneSizeIn(int(limits.StorageBytes))
	readable := limits.Workgroups * GroupSize // one row of workgroups reads a lane

	laneGuess := min(guess, guess/spirv.Lanes+laneImbalance)
	laneSize := l.lane.Plan(r.Pipelines, name, laneGuess, min(storable, readable))
	if laneSize > readable {
		r.Fail(fmt.Errorf("%w: the %s are more than one dispatch on this device can read", ErrOverLimit, name))
	}
	r.Reserve(&l.Buffer, name, listBytes(laneSize))
	// Shaders take the size of a lane from the buffer, which may be larger than was asked for.
	l.lane.Size = min(laneSizeIn(l.Buffer.Size()), readable)
	l.expect(guess)

	r.Fill(l.Buffer, 0, headerBytes, 0)
	l.sealedFor = notSealed
}

// ResetFor is [List.Reset] for a list that gets at most one item for each of source, from a dispatch
// over that. It then has room unless source has overflowed.
func (l *List) ResetFor(r *Recorder, name string, source *List) {
	l.lane.Size = max(l.lane.Size, source.lane.Size)
	l.Reset(r, name, source.expected)
}

// ResetUneven is [List.Reset] for a short list that a few workgroups fill.
func (l *List) ResetUneven(r *Recorder, name string, guess int) {
	const lanesInUse = 4
	l.lane.Size = max(l.lane.Size, min(guess, guess/lanesInUse+2*laneImbalance))
	l.Reset(r, name, guess)
}

// expect sets the expected items from guess, and adds what the last guess fell short by.
func (l *List) expect(guess int) {
	shortfall := max(l.lane.Used*spirv.Lanes-l.lastGuess, 0)
	if guess < l.lastGuess {
		shortfall = shortfall * guess / l.lastGuess
	}
	l.expected = guess + shortfall
	l.lastGuess = guess
}

// listBytes returns the size of a buffer in which each lane holds laneSize items.
func listBytes(laneSize int) int {
	return headerBytes + spirv.Lanes*(laneSize+spareItems)*ItemBytes
}

// laneSizeIn is the inverse of listBytes.
func laneSizeIn(bytes int) int {
	return (bytes-headerBytes)/ItemBytes/spirv.Lanes - spareItems
}

// Clear empties the list so that it can be filled again. Unlike [List.Reset], it keeps the
// tally, which remembers any overflow so far.
func (l *List) Clear(r *Recorder) {
	r.Fill(l.Buffer, 0, tallyOffset, 0)
	l.sealedFor = notSealed
}

// Reopen lets a sealed list take more items.
func (l *List) Reopen() { l.sealedFor = notSealed }

// Seed makes an empty list hold item alone, and returns the item's offset in Buffer, in bytes.
func (l *List) Seed(r *Recorder, item [4]uint32) (offset int) {
	r.Fill(l.Buffer, spirv.LaneCount, wordBytes, 1) // the first lane's counter
	r.Write(l.Buffer, headerBytes, vk.Bytes(item[:]))
	return headerBytes
}

// Expected returns about how many items this recording appends.
func (l *List) Expected() int { return l.expected }

// SetExpected corrects [List.Expected], for a list that has room for far more than it will get.
func (l *List) SetExpected(items int) { l.expected = items }

// Slots returns a number above every index that shaders give an item. A table with an entry
// for each item needs that many entries.
func (l *List) Slots() int { return l.Buffer.Size() / ItemBytes }

// Seal ends the appends. It prepares an indirect dispatch in which each thread takes
// itemsPerThread items or, if that is 0, an indirect draw of one triangle for each item.
// The Dispatch methods and [List.Draw] call it themselves.
func (l *List) Seal(r *Recorder, itemsPerThread int) {
	if l.sealedFor == itemsPerThread {
		return
	}
	l.sealChunk(r, itemsPerThread, 0, 1)
	l.sealedFor = itemsPerThread
}

// sealChunk is [List.Seal], but shaders then see only one of the given number of equal
// chunks of each lane.
func (l *List) sealChunk(r *Recorder, itemsPerThread, chunk, chunks int) {
	l.sealedFor = notSealed
	push := spirv.SealArgs{
		ItemsPerGroup: uint32(itemsPerThread * GroupSize),
		Chunk:         uint32(chunk),
		Chunks:        uint32(chunks),
	}
	args := vk.Args{Buffers: Buffers{"List": l.Buffer}, Push: vk.BytesOf(&push)}
	r.DispatchThreads(spirv.ListSeal, Variant{}, args, 1)
	r.Expect(&l.lane, l.Buffer, tallyOffset+spirv.ListTallyNeeded)
}

// inChunks seals the list and calls record, which gives an indirect command of the given
// cost. If that is too much for one submission, it does so for each chunk of the list.
func (l *List) inChunks(r *Recorder, itemsPerThread int, cost time.Duration, record func()) {
	chunks := r.chunksFor(cost)
	if chunks == 1 {
		r.Spend(cost)
		l.Seal(r, itemsPerThread)
		record()
		return
	}
	for chunk := range chunks {
		r.Spend(cost / time.Duration(chunks))
		l.sealChunk(r, itemsPerThread, chunk, chunks)
		record()
	}
}

// DispatchRuns seals the list, and runs a compute shader with one thread for every
// itemsPerThread items.
func (l *List) DispatchRuns(r *Recorder, itemsPerThread int, shader spirv.Shader, variant Variant, args vk.Args) {
	l.dispatch(r, itemsPerThread, r.Compute(shader, variant), args, CostOf(shader, l.expected))
}

func (l *List) dispatch(r *Recorder, itemsPerThread int, pipeline *vk.Pipeline, args vk.Args, cost time.Duration) {
	l.inChunks(r, itemsPerThread, cost, func() {
		r.DispatchIndirect(pipeline, args, l.Buffer, tallyOffset)
	})
}

// DispatchEach seals the list, and runs a compute shader with one thread for each item.
func (l *List) DispatchEach(r *Recorder, shader spirv.Shader, variant Variant, args vk.Args) {
	l.DispatchRuns(r, 1, shader, variant, args)
}

// DispatchWeighted is [List.DispatchEach] for items that cost weight times as much as usual.
func (l *List) DispatchWeighted(r *Recorder, weight int, shader spirv.Shader, variant Variant, args vk.Args) {
	l.dispatch(r, 1, r.Compute(shader, variant), args, CostOf(shader, weight*l.expected))
}

// DispatchStrips seals the list, and runs a compute shader whose threads each take
// [Pipelines.ItemsPerThread] items.
func (l *List) DispatchStrips(r *Recorder, shader spirv.Shader, variant Variant, args vk.Args) {
	l.DispatchRuns(r, r.Pipelines.ItemsPerThread(), shader, variant, args)
}

// Draw seals the list, and draws one triangle for each item onto canvas. Each lane is one
// instance of the draw. cost is that of all of it: see [DrawCost].
func (l *List) Draw(r *Recorder, pipeline *vk.Pipeline, args vk.Args, canvas *vk.Canvas, cost time.Duration) {
	l.inChunks(r, sealedForDraw, cost, func() {
		r.DrawIndirect(pipeline, args, canvas, l.Buffer, tallyOffset)
	})
}

// ReadCount queues the read-back of the sealed list's length. [List.Count] returns it once
// the recording is done.
func (l *List) ReadCount(r *Recorder) {
	r.Read(l.Buffer, tallyOffset+spirv.ListTallyCount, vk.BytesOf(&l.count))
}

// Count returns the length that [List.ReadCount] read last. It includes items that did not fit.
func (l *List) Count() int { return int(l.count) }

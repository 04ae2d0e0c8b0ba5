package pass

import (
	"fmt"

	"github.com/voxkiln/voxkiln/vk"
)

// ErrNoRoom means that a buffer would pass the arena's limit, or the device's on one
// buffer. Less work at a time may still succeed.
var ErrOverLimit = fmt.Errorf("%w", vk.ErrOutOfMemory)

// bufferGrain is what the size of every buffer is a multiple of.
const bufferGrain = 16

// Arena owns the buffers and canvases of some passes, which so need no releasing.
// The zero Arena has no limit.
type Arena struct {
	Limit int64 // on Bytes, unless 0
	Bytes int64

	owned map[vk.Releaser]int64
}

func (a *Arena) own(r vk.Releaser, bytes int64) {
	if a.owned == nil {
		a.owned = map[vk.Releaser]int64{}
	}
	a.owned[r], a.Bytes = bytes, a.Bytes+bytes
}

// checkLimit returns an error if bytes more would pass the limit.
func (a *Arena) checkLimit(name string, bytes int64) error {
	if a.Limit == 0 || a.Bytes+bytes <= a.Limit {
		return nil
	}
	return fmt.Errorf("%w: the %s need %d bytes, and %d of the %d that are allowed are left", ErrOverLimit, name, bytes, a.Limit-a.Bytes, a.Limit)
}

// Release frees all that the arena owns. No work may be using it.
func (a *Arena) Release() {
	for r := range a.owned {
		r.Release()
	}
	*a = Arena{Limit: a.Limit}
}

// drop frees something that this recording has not used.
func (r *Recorder) drop(old vk.Releaser) {
	r.Arena.Bytes -= r.Arena.owned[old]
	if delete(r.Arena.owned, old); r.Idle {
		old.Release()
	} else {
		r.Retire(old)
	}
}

// Reserve makes *b hold at least size bytes, and drops its contents if it has to
// replace it. The recording must not have used it yet.
func (r *Recorder) Reserve(b **vk.Buffer, name string, size int) {
	if *b != nil && (*b).Size() >= size {
		return
	}
	if *b != nil {
		size = r.Pipelines.WithHeadroom(size, size+size/8) // what has grown once may creep on
		r.drop(*b)
	}
	*b = r.allocate(name, size)
}

// Extend is [Recorder.Reserve] that keeps the first bytes, at any point of a recording.
func (r *Recorder) Extend(b **vk.Buffer, name string, size, keep int) {
	old := *b
	if old == nil || old.Size() >= size {
		r.Reserve(b, name, size)
		return
	}
	r.replace(b, name, r.Pipelines.WithHeadroom(size, size+(size-keep)/2), keep)
}

// Shrink replaces *b with its first bytes.
func (r *Recorder) Shrink(b **vk.Buffer, name string, size int) { r.replace(b, name, size, size) }

func (r *Recorder) replace(b **vk.Buffer, name string, size, keep int) {
	old := *b
	r.Arena.Bytes -= r.Arena.owned[old]
	delete(r.Arena.owned, old)
	*b = r.allocate(name, size)
	r.Copy(*b, 0, old, 0, keep)
	r.Retire(old)
}

func (r *Recorder) allocate(name string, size int) *vk.Buffer {
	r.Fail(r.Arena.checkLimit(name, int64(CeilDiv(max(size, 1), bufferGrain)*bufferGrain)))
	if most := r.Pipelines.Device.Info().Limits.StorageBytes; int64(size) > most {
		r.Fail(fmt.Errorf("%w: the %s need %d bytes, and a buffer of this device holds %d", ErrOverLimit, name, size, most))
	}
	if r.Err() != nil {
		return nil
	}
	b, err := r.Pipelines.Device.NewBuffer(name, size)
	if r.Fail(err); err == nil {
		r.Arena.own(b, int64(b.Size()))
	}
	return b
}

// ReserveCanvas makes *c a canvas of the given size. Its formats must not change.
func (r *Recorder) ReserveCanvas(c **vk.Canvas, extent vk.Extent, formats ...vk.Format) {
	if (*c).Extent() == extent || r.Err() != nil {
		return
	}
	if *c != nil {
		r.drop(*c)
	}
	canvas, err := r.Pipelines.Device.NewCanvas(extent, formats...)
	*c = canvas
	if err != nil {
		r.Fail(err)
		return
	}
	r.Fail(r.Arena.checkLimit("render targets", canvas.Bytes()))
	r.Arena.own(canvas, canvas.Bytes())
}

// Upload makes *b hold the parts, one after the other. The recording must not have
// used it yet.
func (r *Recorder) Upload(b **vk.Buffer, name string, parts ...[]byte) {
	const largestStaged = 1 << 18
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	r.Reserve(b, name, size)
	offset := 0
	for _, part := range parts {
		if r.Idle && size > largestStaged && r.Err() == nil {
			r.Fail((*b).Write(offset, part)) // spares a second copy of it all
		} else {
			r.Write(*b, offset, part)
		}
		offset += len(part)
	}
}

// Roomy returns a size from needed up to wanted, whichever one buffer can hold.
func (k *Pipelines) WithHeadroom(needed, wanted int) int {
	return max(needed, min(wanted, int(k.Device.Info().Limits.StorageBytes)))
}

package pass

import (
	"fmt"
	"iter"

	"github.com/voxkiln/voxkiln/vk"
)

const (
	// wordBytes is the size of a shader's uint.
	wordBytes = 4

	// bufferAlignment is what the size of every buffer is a multiple of.
	bufferAlignment = 16

	// packedBytes is how much of an upload's small parts goes into one write.
	packedBytes = 1 << 18
)

// Reserve makes *b a buffer of at least size bytes. If *b is too small it is replaced, and
// its contents are lost, so this recording must not have used it yet. The name is for
// error messages, and is a plural such as "vertices".
func (r *Recorder) Reserve(b **vk.Buffer, name string, size int) {
	if *b != nil && (*b).Size() >= size {
		return
	}
	if *b != nil {
		// A buffer that has grown once is likely to grow again.
		size = r.Pipelines.WithHeadroom(size, size+r.headroomFor(size))
		r.drop(*b)
	}
	*b = r.allocate(name, size)
}

// headroomFor returns what a buffer that grows to size bytes gets on top. A small one gets many
// times its size, so that frames which differ soon stop allocating, unless memory is short.
func (r *Recorder) headroomFor(size int) int {
	const leastBytes, shareOfLimit = 32 << 10, 1024
	least := leastBytes
	if r.Arena.Limit > 0 {
		least = min(least, int(r.Arena.Limit/shareOfLimit))
	}
	return max(size/8, least)
}

// Grow is [Recorder.Extend] for a large buffer that needs needed bytes, and would like
// wanted. It takes little more than that.
func (r *Recorder) Grow(b **vk.Buffer, name string, needed, wanted, keep int) {
	if (*b).Size() >= needed {
		return
	}
	size := r.Pipelines.WithHeadroom(needed, wanted+wanted/16)
	if *b == nil {
		*b = r.allocate(name, size)
		return
	}
	r.replace(b, name, size, min(keep, (*b).Size()))
}

// Extend is like [Recorder.Reserve], but the first keep bytes of *b survive, and it may be
// called at any point of a recording.
func (r *Recorder) Extend(b **vk.Buffer, name string, size, keep int) {
	old := *b
	if old == nil || old.Size() >= size {
		r.Reserve(b, name, size)
		return
	}
	headroom := (size - keep) / 2
	r.replace(b, name, r.Pipelines.WithHeadroom(size, size+headroom), keep)
}

// Shrink replaces *b with a buffer that holds only its first size bytes.
func (r *Recorder) Shrink(b **vk.Buffer, name string, size int) {
	r.replace(b, name, size, size)
}

// Upload makes *b hold the parts, one after the other. As for [Recorder.Reserve], this
// recording must not have used *b yet.
func (r *Recorder) Upload(b **vk.Buffer, name string, parts ...[]byte) {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	r.UploadAfter(b, name, 0, size, parts...)
}

// UploadVarying is [Recorder.Upload] for a short list whose length differs from frame to frame.
// *b has headroom from the start, so that a rare longer list does not make a late frame allocate.
func (r *Recorder) UploadVarying(b **vk.Buffer, name string, data []byte) {
	if *b == nil {
		r.Reserve(b, name, r.Pipelines.WithHeadroom(len(data), len(data)+r.headroomFor(len(data))))
	}
	r.Upload(b, name, data)
}

// UploadAfter is [Recorder.Upload] to a buffer of at least size bytes, whose first keep bytes
// stay. The parts follow those.
func (r *Recorder) UploadAfter(b **vk.Buffer, name string, keep, size int, parts ...[]byte) {
	if keep == 0 {
		r.Reserve(b, name, size)
	} else {
		r.Extend(b, name, size, keep)
	}

	// A recorded write takes staging memory and a copy on the device. That is only worth
	// avoiding if there is much to write, and if no recorded copy is to come before it.
	writesAtOnce := r.Idle && (*b).IsMapped() && size > packedBytes && keep == 0
	offset := keep
	for data := range packed(parts) {
		if writesAtOnce && r.Err() == nil {
			r.Fail((*b).Write(offset, data))
		} else {
			r.Write(*b, offset, data)
		}
		offset += len(data)
	}
}

// packed yields the bytes of parts in order, with small parts joined. Each write costs a
// barrier or a flush, and a scene may have a part for each of 100,000 meshes. What is
// yielded is only valid until the next.
func packed(parts [][]byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		var joined []byte
		for len(parts) > 0 {
			count := partsThatFit(parts)
			data := parts[0]
			if count > 1 {
				joined = joined[:0]
				for _, part := range parts[:count] {
					joined = append(joined, part...)
				}
				data = joined
			}
			if !yield(data) {
				return
			}
			parts = parts[count:]
		}
	}
}

// partsThatFit returns how many of the first parts fit in packedBytes, but at least 1.
func partsThatFit(parts [][]byte) int {
	size := 0
	for i, part := range parts {
		size += len(part)
		if size > packedBytes {
			return max(i, 1)
		}
	}
	return len(parts)
}

// Zero sets all of b to zero.
func (r *Recorder) Zero(b *vk.Buffer) { r.Fill(b, 0, b.Size(), 0) }

// ReserveCanvas makes *c a canvas of exactly the given extent. Every call for the same
// canvas must give the same formats.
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

// WithHeadroom returns the size to allocate for a buffer that needs needed bytes, and would
// like wanted. It is wanted, cut down to what one buffer can hold, but never less than needed.
func (p *Pipelines) WithHeadroom(needed, wanted int) int {
	largest := int(p.Device.Info().Limits.StorageBytes)
	return max(needed, min(wanted, largest))
}

// allocate returns a new buffer in the arena, or nil if the recording has failed.
func (r *Recorder) allocate(name string, size int) *vk.Buffer {
	aligned := CeilDiv(max(size, 1), bufferAlignment) * bufferAlignment
	r.Fail(r.Arena.checkLimit(name, int64(aligned)))
	largest := r.Pipelines.Device.Info().Limits.StorageBytes
	if int64(size) > largest {
		r.Fail(fmt.Errorf("%w: the %s need %d bytes, and a buffer of this device holds %d",
			ErrOverLimit, name, size, largest))
	}
	if r.Err() != nil {
		return nil
	}
	b, err := r.Pipelines.Device.NewBuffer(name, size)
	if err != nil {
		r.Fail(err)
		return nil
	}
	r.Arena.own(b, int64(b.Size()))
	return b
}

// replace makes *b a new buffer of size bytes, which starts with the first keep bytes of the old one.
func (r *Recorder) replace(b **vk.Buffer, name string, size, keep int) {
	old := *b
	r.Arena.disown(old)
	*b = r.allocate(name, size)
	r.Copy(*b, 0, old, 0, keep)
	r.Retire(old)
}

// drop frees a buffer or a canvas that this recording has not used. If an earlier recording
// may still be using it, that happens once this one is done.
func (r *Recorder) drop(old vk.Releaser) {
	r.Arena.disown(old)
	if r.Idle {
		old.Release()
	} else {
		r.Retire(old)
	}
}

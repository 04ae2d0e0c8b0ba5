package vk

const (
	// ringBytes is the size at which a ring stops growing, and starts over instead.
	ringBytes = 32 << 20

	// Most recordings transfer little, so a ring starts with one small buffer. Each next
	// one is at least as large as all before it.
	smallestStagingBytes = 64 << 10
)

// ring is host-visible memory that data passes through, on its way to or from the device.
// It is handed out in order, and from the start again once the device is done with all of it.
type ring struct {
	name  string
	where placement

	buffers []*Buffer
	bytes   int      // of all buffers
	next    position // of the first byte that is free
	flushed position // of the first byte that is not flushed
}

// position is a byte of one of a ring's buffers.
type position struct{ buffer, offset int }

// staged is the place in a ring that data passes through.
type staged struct {
	buffer *Buffer
	offset int
	data   []byte
}

func (r *ring) isUsedUp() bool { return r.next.buffer == len(r.buffers) }

// isFull reports whether the ring should start over, instead of growing.
func (r *ring) isFull() bool { return r.isUsedUp() && r.bytes >= ringBytes }

// take returns room for as much of data as fits one buffer. If the ring is used up, it grows.
func (r *ring) take(d *Device, data []byte) (staged, error) {
	if r.isUsedUp() {
		if err := r.grow(d, len(data)); err != nil {
			return staged{}, err
		}
	}
	buffer := r.buffers[r.next.buffer]
	size := min(len(data), buffer.size-r.next.offset)
	part := staged{buffer: buffer, offset: r.next.offset, data: data[:size]}
	r.next.offset += alignUp(size, wordBytes)
	if r.next.offset == buffer.size {
		r.next = position{buffer: r.next.buffer + 1}
	}
	return part, nil
}

// grow adds a buffer, for wanted bytes if the ring may have so many more.
func (r *ring) grow(d *Device, wanted int) error {
	most := ringBytes - r.bytes
	if most <= 0 { // a recording that cannot be split has to stage all its data at once
		most = ringBytes
	}
	size := min(max(wanted, r.bytes, smallestStagingBytes), most)
	buffer, err := d.newBuffer(r.name, size, transferUsage, r.where)
	if err != nil {
		return err
	}
	r.buffers = append(r.buffers, buffer)
	r.bytes += buffer.size
	return nil
}

// flush makes what was written to the ring since the last flush visible to the device.
func (r *ring) flush() error {
	for r.flushed != r.next {
		from := r.flushed
		buffer := r.buffers[from.buffer]
		end := buffer.size
		r.flushed = position{buffer: from.buffer + 1}
		if from.buffer == r.next.buffer {
			end = r.next.offset
			r.flushed = r.next
		}
		if err := buffer.flush(from.offset, end-from.offset); err != nil {
			return err
		}
	}
	return nil
}

func (r *ring) startOver() {
	r.next = position{}
	r.flushed = position{}
}

func (r *ring) release() {
	for _, b := range r.buffers {
		b.Release()
	}
}

// staging is the rings of one [Commands]. Uploads are best in memory that needs no flush,
// and downloads in memory that the CPU caches.
type staging struct {
	uploads, downloads ring
	reads              []staged // to be delivered when the device is done
}

func newStaging() staging {
	return staging{
		uploads:   ring{name: "staged uploads", where: forUploads},
		downloads: ring{name: "staged downloads", where: forDownloads},
	}
}

// reset makes all the memory available again, and forgets the reads.
func (s *staging) reset() {
	s.uploads.startOver()
	s.downloads.startOver()
	clear(s.reads) // so that the callers' slices can be collected
	s.reads = s.reads[:0]
}

// deliverReads copies what the device has read into the callers' slices, and resets s.
func (s *staging) deliverReads() error {
	defer s.reset()
	for _, part := range s.reads {
		if err := part.buffer.readMapped(part.offset, part.data); err != nil {
			return err
		}
	}
	return nil
}

func (s *staging) release() {
	s.uploads.release()
	s.downloads.release()
}

package vk

import "errors"

// Each staging buffer is twice as large as the one before, which bounds their number
// when the sizes of transfers creep up.
const (
	smallestStagingBytes = 64 << 10
	maxStagingDoublings  = 12
)

// staging is host-visible memory, handed out in order for one recording.
type staging struct {
	buffers []*Buffer
	current int      // the index of the buffer that is being handed out
	used    int      // the bytes of that buffer that are taken
	reads   []staged // to be delivered when the recording is done
}

// staged is the place in staging memory that data passes through.
type staged struct {
	buffer *Buffer
	offset int
	data   []byte
}

// reserve finds room for data on its way to or from the device.
func (s *staging) reserve(d *Device, data []byte) (staged, error) {
	for s.current < len(s.buffers) && s.used+len(data) > s.buffers[s.current].size {
		s.current++
		s.used = 0
	}
	if s.current == len(s.buffers) {
		size := max(len(data), smallestStagingBytes<<min(len(s.buffers), maxStagingDoublings))
		buffer, err := d.newBuffer("staging memory", size, transferUsage, forStaging)
		if err != nil {
			return staged{}, err
		}
		s.buffers = append(s.buffers, buffer)
	}
	part := staged{buffer: s.buffers[s.current], offset: s.used, data: data}
	s.used += alignUp(len(data), largestAtomBytes) // so that no atom is both written and read
	return part, nil
}

// reset makes all the memory available again.
func (s *staging) reset() {
	s.current = 0
	s.used = 0
	s.reads = s.reads[:0]
}

// flush makes the data of the recording's writes visible to the device.
func (s *staging) flush() error {
	var err error
	for _, b := range s.buffers {
		err = errors.Join(err, b.flush())
	}
	return err
}

// deliverReads copies what a finished recording has read into the callers' slices.
func (s *staging) deliverReads() error {
	var err error
	for _, part := range s.reads {
		err = errors.Join(err, part.buffer.Read(part.offset, part.data))
	}
	clear(s.reads) // so that the callers' slices can be collected
	s.reset()
	return err
}

func (s *staging) release() {
	for _, b := range s.buffers {
		b.Release()
	}
}

package pass

import (
	"slices"

	"github.com/voxkiln/voxkiln/vk"
)

// Room is how many items of some kind a pass makes room for. Only the device finds
// out how many there are, so it starts from a guess. If that proves too few, the
// recording is incomplete, and the next one has more.
type Capacity struct {
	Size int // in the latest recording
	Used int // by the latest that is done

	// Secondary says that the count means nothing unless all others had room.
	Secondary bool

	needed int
}

// Plan sets the size from a guess, within the most that could fit. If more are
// known to be needed it goes beyond that, so that allocating them fails.
func (room *Capacity) Plan(k *Pipelines, name string, guess, most int) int {
	if k.ForceOverflow != nil {
		guess = k.ForceOverflow(name, guess)
	}
	room.Size = max(room.Size, room.needed, min(max(guess, room.needed+room.needed/4), most), 1)
	return room.Size
}

// Guess returns an estimate with some to spare, but no more than is worth risking
// before the device has shown that it is needed.
func Guess(estimate float64) int { return int(min(1.125*estimate+256, 1<<24)) }

// expectation is a count on the device that must fit a room.
type expectation struct {
	room   *Capacity
	size   int
	buffer *vk.Buffer
	offset int
	count  uint32
}

// Expect compares a count that is on the device when the recording ends with the
// room's size.
func (r *Recorder) Expect(room *Capacity, buffer *vk.Buffer, offset int) {
	for _, e := range r.expected {
		if e.room == room && e.buffer == buffer {
			return
		}
	}
	r.expected = append(r.expected, expectation{room: room, size: room.Size, buffer: buffer, offset: offset})
}

// expects reports whether this recording has expected a count for the room.
func (r *Recorder) expects(room *Capacity) bool {
	return slices.ContainsFunc(r.expected, func(e expectation) bool { return e.room == room })
}

// Submit is that of [vk.Commands], for a recording that may expect counts.
func (r *Recorder) Submit() error { return r.end(r.Commands.Submit) }

// End is likewise.
func (r *Recorder) End() error { return r.end(r.Commands.End) }

func (r *Recorder) end(recording func() error) error {
	for i := range r.expected {
		e := &r.expected[i]
		r.Read(e.buffer, e.offset, vk.BytesOf(&e.count))
	}
	err := recording()
	if err != nil {
		r.expected = nil
	}
	return err
}

// Finish waits for the recording, and reports whether everything had room.
func (r *Recorder) Finish() (complete bool, err error) {
	expected := r.expected
	r.expected = r.expected[:0]
	if err := r.Wait(); err != nil {
		return false, err
	}
	complete = true
	primariesFit := !slices.ContainsFunc(expected, func(e expectation) bool { return !e.room.Secondary && int(e.count) > e.size })
	for _, e := range expected {
		if e.room.Secondary && !primariesFit {
			continue
		}
		if e.room.Used = int(e.count); e.room.Used > e.size {
			complete, e.room.needed = false, max(e.room.needed, e.room.Used)
		}
	}
	return complete, nil
}

package pass

import (
	"slices"

	"github.com/voxkiln/voxkiln/vk"
)

// Capacity is how many items of some kind a pass allocates for. Only the device finds out
// how many there are, so it starts from a guess. If that proves too few, the recording is
// incomplete, and the next one gets more.
//
// A pass calls [Capacity.Plan] before it allocates, and [Recorder.Expect] to say where
// its shaders count the items.
type Capacity struct {
	Size int // the items that the latest recording can hold
	Used int // the items that the latest finished recording counted, whether or not they fitted

	// Secondary says that the count is only meaningful if no other buffer has overflowed.
	// [Recorder.Finish] ignores it unless every capacity that is not secondary was enough.
	Secondary bool

	needed int // the largest count that has overflowed
}

// Plan sets and returns Size, for a new recording. It takes guess, or a quarter more than
// the largest overflow so far, but at most limit. Size never shrinks, and is at least 1.
//
// If more than limit items are known to be needed, Size goes beyond limit, so that
// allocating them fails and the recording is not repeated for ever. The name is for
// [Pipelines.ForceOverflow].
func (c *Capacity) Plan(pipelines *Pipelines, name string, guess, limit int) int {
	if pipelines.ForceOverflow != nil {
		guess = pipelines.ForceOverflow(name, guess)
	}
	wanted := max(guess, c.needed+c.needed/4)
	c.Size = max(c.Size, c.needed, min(wanted, limit), 1)
	return c.Size
}

// Replan is [Capacity.Plan] for items whose number differs widely from one recording to the
// next. Size follows guess down, and an overflow is slowly forgotten.
func (c *Capacity) Replan(pipelines *Pipelines, name string, guess, limit int) int {
	c.Size = 0
	c.Plan(pipelines, name, guess, limit)
	c.needed = min(c.needed, max(c.Used, c.needed-c.needed/8))
	return c.Size
}

// Demand returns the most items that recent recordings have had, whether or not they fitted.
func (c *Capacity) Demand() int { return max(c.Used, c.needed) }

// Guess turns an estimated number of items into a guess for [Capacity.Plan]. It adds a
// margin, but caps the result: a very large buffer has to wait until the device has shown
// that it is needed.
func Guess(estimate float64) int {
	const (
		margin     = 1.125
		spareItems = 256
		largest    = 1 << 24
	)
	return int(min(margin*estimate+spareItems, largest))
}

// expectation is a count on the device that must fit a capacity.
type expectation struct {
	capacity *Capacity
	size     int // the capacity's Size in this recording; a later one may change it meanwhile

	buffer *vk.Buffer // the count is the word at offset in buffer
	offset int
	count  uint32 // read back at the end of the recording
}

func (e expectation) overflowed() bool { return int(e.count) > e.size }

// Expect says that the word at offset in buffer counts the items of capacity. When the
// recording ends, the count is read back, and [Recorder.Finish] compares it with the Size
// that capacity has now. A second call with the same capacity and buffer does nothing.
func (r *Recorder) Expect(capacity *Capacity, buffer *vk.Buffer, offset int) {
	for _, e := range r.expected {
		if e.capacity == capacity && e.buffer == buffer {
			return
		}
	}
	r.expected = append(r.expected, expectation{
		capacity: capacity,
		size:     capacity.Size,
		buffer:   buffer,
		offset:   offset,
	})
}

// expects reports whether this recording has called [Recorder.Expect] for capacity.
func (r *Recorder) expects(capacity *Capacity) bool {
	return slices.ContainsFunc(r.expected, func(e expectation) bool { return e.capacity == capacity })
}

// Submit queues the read-back of the expected counts, and hands the recording to the device.
func (r *Recorder) Submit() error { return r.readCountsAndEnd(r.Commands.Submit) }

// End queues the read-back of the expected counts, and ends a recording in the host
// program's command buffer. See [vk.Commands.End].
func (r *Recorder) End() error { return r.readCountsAndEnd(r.Commands.End) }

func (r *Recorder) readCountsAndEnd(end func() error) error {
	for i := range r.expected {
		e := &r.expected[i]
		r.Read(e.buffer, e.offset, vk.BytesOf(&e.count))
	}
	err := end()
	if err != nil {
		r.expected = nil
		r.finishers = nil
		return err
	}
	return nil
}

// Finish waits for the recording, and sets Used in each expected [Capacity]. It reports
// whether all counts fitted. If not, the results lack items, and the work must be
// recorded again.
func (r *Recorder) Finish() (complete bool, err error) {
	expected := r.expected
	r.expected = r.expected[:0]
	finishers := r.finishers
	r.finishers = nil
	if err := r.Wait(); err != nil {
		return false, err
	}

	primaryOverflowed := slices.ContainsFunc(expected, func(e expectation) bool {
		return !e.capacity.Secondary && e.overflowed()
	})
	complete = true
	for _, e := range expected {
		if e.capacity.Secondary && primaryOverflowed {
			continue
		}
		e.capacity.Used = int(e.count)
		if e.overflowed() {
			e.capacity.needed = max(e.capacity.needed, e.capacity.Used)
			complete = false
		}
	}
	for _, finisher := range finishers {
		finisher()
	}
	return complete, nil
}

// whenFinished has [Recorder.Finish] call finisher, once the capacities have their counts.
func (r *Recorder) whenFinished(finisher func()) { r.finishers = append(r.finishers, finisher) }

package pass

// Space accounts for the items of a buffer that outlive a frame: the cells of a tree, or the
// rows of its channels. A build starts it afresh. Each edit takes more items at its end, and
// leaves those that they replace behind as garbage. Once there may be much of that, a
// collection moves the live items to the front, and so frees all others.
//
// Only the device knows how many items a frame has used. Until it is finished, all that it
// had room for count. So no more than held are live, and held is at most end - first.
type Space struct {
	// Limit is the index at which the device's largest buffer ends. Near it, garbage is collected sooner.
	Limit int

	first int // the first item that may be taken
	end   int // the first that is free
	held  int // no more than these are live
	live  int // the items of the last build or collection
	taken int // by the edits since then
	epoch int // counts builds and collections

	// pending says that the last build or collection is not finished. A collection that started
	// now would inherit all its room, and with frames in flight the buffer would grow for ever.
	pending bool
}

const (
	// A collection is due when edits have taken a garbageDivisor-th as many items as were
	// live. Its time goes by the live items, so it adds a fixed share to the time of edits.
	garbageDivisor = 4

	// leastGarbage keeps a small world from collecting after every edit.
	leastGarbage = 1 << 14
)

// Restart frees all items from first on, and takes capacity.Size of them for a build. The
// recording must [Recorder.Expect] capacity.
func (s *Space) Restart(r *Recorder, first int, capacity *Capacity) {
	s.Set(first, capacity.Size)
	size := capacity.Size
	s.pending = true
	s.returnUnused(r, first, capacity, func(unused int) {
		s.live = size - unused
		s.pending = false
	})
}

// Collect accounts for a collection, and sizes capacity for all items that may be live. The
// recording must [Recorder.Expect] capacity.
func (s *Space) Collect(r *Recorder, capacity *Capacity) {
	live := s.live // the best guess, until the recording is done
	capacity.Size = s.held
	s.Restart(r, s.first, capacity)
	s.live = live
}

// Set says that count items are live, from first on.
func (s *Space) Set(first, count int) {
	*s = Space{Limit: s.Limit, first: first, end: first + count, held: count, live: count, epoch: s.epoch + 1}
}

// Take takes count items for an edit, and returns the first.
func (s *Space) Take(count int) (start int) {
	start = s.end
	s.end += count
	s.held += count
	s.taken += count
	return start
}

// TakeUpTo is [Space.Take] for as many of capacity.Size items as the device turns out to
// use. The recording must [Recorder.Expect] capacity.
func (s *Space) TakeUpTo(r *Recorder, capacity *Capacity) (start int) {
	start = s.Take(capacity.Size)
	s.returnUnused(r, start, capacity, func(int) {})
	return start
}

// returnUnused corrects the account once the recording is done, for the items from start on
// that capacity had room for. It then calls also with the number of those that were unused.
func (s *Space) returnUnused(r *Recorder, start int, capacity *Capacity, also func(unused int)) {
	size, epoch := capacity.Size, s.epoch
	r.whenFinished(func() {
		if s.epoch != epoch {
			return
		}
		unused := max(size-capacity.Used, 0)
		s.held -= unused
		also(unused)
		if s.end == start+size { // otherwise a later frame has taken what follows
			s.end -= unused
			s.taken = max(s.taken-unused, 0)
		}
	})
}

// End returns the index after the last item that may be in use.
func (s *Space) End() int { return s.end }

// Held returns a number that the live items do not exceed.
func (s *Space) Held() int { return s.held }

// Live returns about how many items were live at the last build or collection.
func (s *Space) Live() int { return s.live }

// NeedsCollecting reports whether there may be enough garbage to be worth a collection.
func (s *Space) NeedsCollecting() bool { return !s.pending && s.taken > s.mostGarbage() }

func (s *Space) mostGarbage() int {
	const spareDivisor = 4 // RoomFor allows for garbage twice, which leaves half for the edits themselves
	spare := s.Limit - s.first - s.live
	return min(max(s.live/garbageDivisor, leastGarbage), spare/spareDivisor)
}

// RoomFor returns how many items the buffer should have, so that it need not grow while edits
// take count items each. That allows for garbage twice, since the frames that follow a
// collection cannot yet know how much it has freed.
func (s *Space) RoomFor(count int) int {
	wanted := s.first + s.live + 2*(s.mostGarbage()+count)
	return max(s.end+count, min(wanted, s.Limit))
}

package draco

// The orders in which an attribute's values are stored.
const (
	depthFirst = iota
	bestPredictedFirst
)

// traversal is an order of a table's vertices. A vertex's place in it is its entry.
type traversal struct {
	*table
	corners []corner // for each entry, the corner at which it was reached
	entry   []int32  // for each vertex
}

func (t *traversal) entryAt(c corner) int { return int(t.entry[t.vertex[c]]) }

// walker makes a traversal.
type walker struct {
	traversal
	done []bool // for each face

	// pending has corners to go on from, by rank. Depth-first uses only the first.
	pending [3][]corner
	offered []bool // for each vertex, whether a face was about to reach it
}

func traverse(t *table, order byte) *traversal {
	w := walker{
		traversal: traversal{
			table:   t,
			corners: make([]corner, 0, len(t.open)),
			entry:   unset[int32](len(t.open)),
		},
		done:    make([]bool, len(t.vertex)/3),
		offered: make([]bool, len(t.open)),
	}
	for start := corner(0); int(start) < len(t.vertex); start += 3 {
		if w.done[start.face()] {
			continue
		}
		w.reach(start.next())
		w.reach(start.previous())
		if order == depthFirst {
			w.walkDepthFirst(start)
		} else {
			w.walkBestFirst(start)
		}
	}
	return &traversal{t, w.corners, w.entry}
}

// reach gives a corner's vertex the next entry, and reports whether it had none.
func (w *walker) reach(c corner) bool {
	v := w.vertex[c]
	if w.entry[v] != none {
		return false
	}
	w.entry[v] = int32(len(w.corners))
	w.corners = append(w.corners, c)
	return true
}

// beyond returns the corner across an edge, or none if no new face is there.
func (w *walker) beyond(edge corner) corner {
	if c := w.opposite[edge]; c != none && !w.done[c.face()] {
		return c
	}
	return none
}

// walkDepthFirst spirals to the right, as Edgebreaker does.
func (w *walker) walkDepthFirst(start corner) {
	stack := &w.pending[0]
	*stack = append(*stack, start)
	for len(*stack) > 0 {
		for c := pop(stack); c != none && !w.done[c.face()]; {
			w.done[c.face()] = true
			isNew := w.reach(c)
			// The spiral comes back around a new inner vertex by itself.
			encircles := isNew && !w.open[w.vertex[c]]
			right := w.beyond(c.next())
			left := w.beyond(c.previous())
			if right == none {
				c = left
				continue
			}
			if left != none && !encircles {
				*stack = append(*stack, left)
			}
			c = right
		}
	}
}

// walkBestFirst puts off a new vertex until several faces can predict it.
func (w *walker) walkBestFirst(start corner) {
	for c := start; c != none; c = w.takeBest() {
		if w.done[c.face()] {
			continue
		}
		w.done[c.face()] = true
		w.reach(c)
		w.offer(w.beyond(c.previous()))
		w.offer(w.beyond(c.next()))
	}
}

// offer ranks a face by its far vertex: known, offered before, or neither.
func (w *walker) offer(c corner) {
	if c == none {
		return
	}
	v := w.vertex[c]
	rank := 2
	if w.entry[v] != none {
		rank = 0
	} else if w.offered[v] {
		rank = 1
	}
	w.offered[v] = true
	w.pending[rank] = append(w.pending[rank], c)
}

func (w *walker) takeBest() corner {
	for rank := range w.pending {
		if len(w.pending[rank]) > 0 {
			return pop(&w.pending[rank])
		}
	}
	return none
}

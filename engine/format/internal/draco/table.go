package draco

import "iter"

// corner is a triangle's index times three, plus 0, 1 or 2. It also stands for
// the edge that faces it.
type corner int32

// none is a corner, a vertex or an entry that is not there.
const none = -1

func (c corner) face() int { return int(uint32(c) / 3) }

func (c corner) next() corner {
	if uint32(c)%3 == 2 {
		return c - 2
	}
	return c + 1
}

func (c corner) previous() corner {
	if uint32(c)%3 == 0 {
		return c + 2
	}
	return c - 1
}

// table is a corner table (Rossignac, 2001). The corners of a vertex make one fan,
// which is either a closed ring or open at both ends.
type table struct {
	// opposite has the corner across each edge, or none. It is its own inverse, so
	// a walk around a vertex always ends or comes back.
	opposite []corner
	vertex   []int32 // at each corner
	open     []bool  // for each vertex
}

// What a triangle takes in a Mesh and in a table, in bytes.
const (
	triangleBytes = 12
	tableBytes    = 24
)

// left returns the neighbouring corner of the same vertex, or none.
func (t *table) left(c corner) corner {
	across := t.opposite[c.next()]
	if across == none {
		return none
	}
	return across.next()
}

// right undoes left.
func (t *table) right(c corner) corner {
	across := t.opposite[c.previous()]
	if across == none {
		return none
	}
	return across.previous()
}

// rightwards yields start and the corners to its right, each once.
func (t *table) rightwards(start corner) iter.Seq[corner] {
	return func(yield func(corner) bool) {
		for c := start; yield(c); {
			c = t.right(c)
			if c == none || c == start {
				return
			}
		}
	}
}

// fan yields all corners of a vertex: start, those to its left, and then the rest.
func (t *table) fan(start corner) iter.Seq[corner] {
	return func(yield func(corner) bool) {
		// One loop for both directions calls yield in one place, which lets it be inlined.
		leftwards := true
		for c := start; c != none && yield(c); {
			if !leftwards {
				c = t.right(c)
				continue
			}
			c = t.left(c)
			if c == start { // the ring is closed
				return
			}
			if c == none { // the fan's left end
				c = t.right(start)
				leftwards = false
			}
		}
	}
}

// unset returns a slice that is filled with none.
func unset[T corner | int32](count int) []T {
	items := make([]T, count)
	for i := range items {
		items[i] = none
	}
	return items
}

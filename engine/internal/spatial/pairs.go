package spatial

import (
	"cmp"
	"iter"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// MeetingPairs yields the indices of each two boxes that meet, once. An empty box meets none. For
// boxes that do not change, it is several times as fast as an [Index].
func MeetingPairs(boxes []geom.Box) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		t := boxTree{order: mortonOrder(boxes), yield: yield}
		if len(t.order) == 0 {
			return
		}
		leaves := make([]geom.Box, len(t.order))
		for i, index := range t.order {
			leaves[i] = boxes[index]
		}
		t.levels = [][]geom.Box{leaves}
		for level := leaves; len(level) > 1; {
			level = unionsOfTwos(level)
			t.levels = append(t.levels, level)
		}
		t.visit(len(t.levels)-1, 0, 0)
	}
}

// boxTree is a bounding volume hierarchy, in which box i of a level holds boxes 2i and 2i+1 of the one below.
type boxTree struct {
	order  []int // the index of each box of level 0
	levels [][]geom.Box
	yield  func(int, int) bool
}

// visit yields the pairs with one box below a and one below b, where a is at most b. It reports whether to go on.
func (t *boxTree) visit(level, a, b int) bool {
	boxes := t.levels[level]
	if b >= len(boxes) || !Meets(boxes[a], boxes[b]) {
		return true
	}
	if level == 0 {
		return a == b || t.yield(t.order[a], t.order[b])
	}
	for belowA := 2 * a; belowA <= 2*a+1; belowA++ {
		for belowB := max(2*b, belowA); belowB <= 2*b+1; belowB++ {
			if !t.visit(level-1, belowA, belowB) {
				return false
			}
		}
	}
	return true
}

func unionsOfTwos(boxes []geom.Box) []geom.Box {
	unions := make([]geom.Box, (len(boxes)+1)/2)
	for i := range unions {
		unions[i] = boxes[2*i].Union(boxes[min(2*i+1, len(boxes)-1)])
	}
	return unions
}

// mortonOrder returns the indices of the boxes that are not empty, in the Morton order of their centres.
func mortonOrder(boxes []geom.Box) []int {
	const lastCell = 1<<16 - 1
	centres := geom.EmptyBox()
	var order []int
	for i, box := range boxes {
		if !box.IsEmpty() {
			order = append(order, i)
			centres = centres.Extend(box.Center())
		}
	}
	size := centres.Size()
	scale := lastCell / max(size[0], size[1], size[2])
	codes := make([]uint64, len(boxes))
	for _, i := range order {
		for axis, x := range boxes[i].Center().Sub(centres.Min) {
			codes[i] |= SpreadBits(uint64(int64(x*scale))&lastCell) << axis
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(codes[a], codes[b]) })
	return order
}

// SpreadBits moves bit i of v to bit 3i, for a v of up to 16 bits. Each step halves the runs
// of bits that still lie together.
func SpreadBits(v uint64) uint64 {
	v = (v | (v << 16)) & 0xff0000ff
	v = (v | (v << 8)) & 0xf00f00f00f
	v = (v | (v << 4)) & 0xc30c30c30c3
	v = (v | (v << 2)) & 0x249249249249
	return v
}

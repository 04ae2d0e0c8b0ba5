package polygon

import (
	"math"
	"slices"
)

const leafSize = 8

// dentTree finds the corners that are not convex, which alone can spoil an ear.
// It is a binary tree of boxes over runs of the outline: corners that follow each
// other lie close together, so nothing needs sorting.
type dentTree struct {
	points []point
	isDent []bool
	boxes  []box // the root is at 1, and the children of i at 2i and 2i+1
	leaves int
	steps  int // boxes and points looked at
}

type box struct{ low, high point }

var emptyBox = box{point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}}

func (b box) union(c box) box {
	return box{
		point{min(b.low.x, c.low.x), min(b.low.y, c.low.y)},
		point{max(b.high.x, c.high.x), max(b.high.y, c.high.y)},
	}
}

func (b box) overlaps(c box) bool {
	return b.low.x <= c.high.x && c.low.x <= b.high.x && b.low.y <= c.high.y && c.low.y <= b.high.y
}

// rightOf reports whether all of b is to the right of the line through an edge.
func (b box) rightOf(from, to point) bool {
	leftmost := b.low
	if to.y < from.y {
		leftmost.x = b.high.x
	}
	if to.x > from.x {
		leftmost.y = b.high.y
	}
	return turn(from, to, leftmost) < -slack(from, to)
}

func (t *dentTree) reset(points []point, isDent func(i int) bool) {
	t.points = points
	t.steps = 0
	t.isDent = t.isDent[:0]
	for i := range points {
		t.isDent = append(t.isDent, isDent(i))
	}
	t.leaves = 1
	for t.leaves*leafSize < len(points) {
		t.leaves *= 2
	}
	t.boxes = slices.Grow(t.boxes[:0], 2*t.leaves)[:2*t.leaves]
	for node := len(t.boxes) - 1; node > 0; node-- {
		t.refit(node)
	}
}

func (t *dentTree) set(i int, isDent bool) {
	if t.isDent[i] == isDent {
		return
	}
	t.isDent[i] = isDent
	for node := t.leaves + i/leafSize; node > 0; node /= 2 {
		t.refit(node)
	}
}

// run returns the range of the corners in a leaf.
func (t *dentTree) run(leaf int) (start, end int) {
	start = (leaf - t.leaves) * leafSize
	return start, min(start+leafSize, len(t.points))
}

func (t *dentTree) refit(node int) {
	if node < t.leaves {
		t.boxes[node] = t.boxes[2*node].union(t.boxes[2*node+1])
		return
	}
	t.boxes[node] = emptyBox
	for i, end := t.run(node); i < end; i++ {
		if t.isDent[i] {
			t.boxes[node] = t.boxes[node].union(box{t.points[i], t.points[i]})
		}
	}
}

// probe is a counter-clockwise triangle with its bounds.
type probe struct {
	a, b, c point
	bounds  box
}

func (p *probe) touches(b box) bool {
	return b.overlaps(p.bounds) && !b.rightOf(p.c, p.a) && !b.rightOf(p.a, p.b) && !b.rightOf(p.b, p.c)
}

// anyInside reports whether a dent lies in a triangle or on its edges. One at a
// corner does not count, since the edge that leads to a hole is walked twice.
func (t *dentTree) anyInside(a, b, c point) bool {
	const root = 1
	bounds := box{a, a}.union(box{b, b}).union(box{c, c})
	return t.search(root, &probe{a, b, c, bounds})
}

func (t *dentTree) search(node int, ear *probe) bool {
	t.steps++
	if !ear.touches(t.boxes[node]) {
		return false
	}
	if node < t.leaves {
		return t.search(2*node, ear) || t.search(2*node+1, ear)
	}
	t.steps += leafSize
	for i, end := t.run(node); i < end; i++ {
		p := t.points[i]
		if t.isDent[i] && p != ear.a && p != ear.b && p != ear.c && ear.touches(box{p, p}) {
			return true
		}
	}
	return false
}

// Package spatial keeps boxes on the host: an [Index] finds those that meet another, and
// [Disjoint] makes windows that do not overlap out of ones that may.
package spatial

import (
	"iter"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// Index is a dynamic bounding volume hierarchy, which rotations keep balanced. Adding,
// removing and finding take time in the logarithm of its size. The zero Index is empty.
type Index[T comparable] struct{ root *Node[T] }

// Node is an item's place in an [Index], or an inner node with two children.
type Node[T comparable] struct {
	box      geom.Box
	item     T
	parent   *Node[T]
	children [2]*Node[T]
	height   int // 0 for a leaf
}

// Meets reports whether a and b have a point in common.
func Meets(a, b geom.Box) bool {
	return a.Min[0] <= b.Max[0] && b.Min[0] <= a.Max[0] &&
		a.Min[1] <= b.Max[1] && b.Min[1] <= a.Max[1] &&
		a.Min[2] <= b.Max[2] && b.Min[2] <= a.Max[2]
}

// Grown returns box with margin added on every side.
func Grown(box geom.Box, margin float64) geom.Box {
	all := geom.Vec3{margin, margin, margin}
	return geom.Box{Min: box.Min.Sub(all), Max: box.Max.Add(all)}
}

// Meeting yields the items whose boxes meet box. The index must not change meanwhile.
func (x *Index[T]) Meeting(box geom.Box) iter.Seq[T] {
	return func(yield func(T) bool) {
		if x.root != nil {
			x.root.visit(&box, yield)
		}
	}
}

// visit reports whether yield wants more.
func (n *Node[T]) visit(box *geom.Box, yield func(T) bool) bool {
	if !Meets(n.box, *box) {
		return true
	}
	if n.height == 0 {
		return yield(n.item)
	}
	return n.children[0].visit(box, yield) && n.children[1].visit(box, yield)
}

// Add adds item with its box, and returns what [Index.Remove] takes.
func (x *Index[T]) Add(box geom.Box, item T) *Node[T] {
	leaf := &Node[T]{box: box, item: item}
	if x.root == nil {
		x.root = leaf
		return leaf
	}
	sibling := x.root
	for sibling.height > 0 {
		sibling = sibling.betterChildFor(box)
	}
	pair := &Node[T]{}
	x.replace(sibling, pair)
	pair.adopt(sibling, leaf)
	x.rebalanceUpFrom(pair.parent)
	return leaf
}

// betterChildFor returns the child that grows less by taking box in, or else the smaller.
func (n *Node[T]) betterChildFor(box geom.Box) *Node[T] {
	a, b := n.children[0], n.children[1]
	growthOfA := girth(a.box.Union(box)) - girth(a.box)
	growthOfB := girth(b.box.Union(box)) - girth(b.box)
	if growthOfA < growthOfB || (growthOfA == growthOfB && girth(a.box) <= girth(b.box)) {
		return a
	}
	return b
}

// girth is a measure of size that, unlike the volume, is not 0 for a flat box.
func girth(box geom.Box) float64 {
	size := box.Size()
	return size[0] + size[1] + size[2]
}

// Remove removes the item that [Index.Add] returned leaf for.
func (x *Index[T]) Remove(leaf *Node[T]) {
	pair := leaf.parent
	if pair == nil {
		x.root = nil
		return
	}
	sibling := pair.children[0]
	if sibling == leaf {
		sibling = pair.children[1]
	}
	x.replace(pair, sibling)
	x.rebalanceUpFrom(sibling.parent)
}

// replace puts n in the place that old has under its parent.
func (x *Index[T]) replace(old, n *Node[T]) {
	n.parent = old.parent
	switch {
	case old.parent == nil:
		x.root = n
	case old.parent.children[0] == old:
		old.parent.children[0] = n
	default:
		old.parent.children[1] = n
	}
}

// adopt makes a and b the children of n.
func (n *Node[T]) adopt(a, b *Node[T]) {
	n.children = [2]*Node[T]{a, b}
	a.parent = n
	b.parent = n
	n.box = a.box.Union(b.box)
	n.height = 1 + max(a.height, b.height)
}

// rebalanceUpFrom brings the boxes and heights from n up to the root up to date. Where one
// child is much taller than the other, its taller child moves up a level.
func (x *Index[T]) rebalanceUpFrom(n *Node[T]) {
	for ; n != nil; n = n.parent {
		short, tall := n.byHeight()
		if tall.height-short.height > 1 {
			lesser, greater := tall.byHeight()
			tall.adopt(short, lesser)
			short = greater
		}
		n.adopt(short, tall)
	}
}

func (n *Node[T]) byHeight() (short, tall *Node[T]) {
	a, b := n.children[0], n.children[1]
	if a.height > b.height {
		return b, a
	}
	return a, b
}

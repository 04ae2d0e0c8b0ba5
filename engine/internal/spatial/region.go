package spatial

import (
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
)

// Disjoint returns windows that do not overlap, and that hold all voxels of the windows in
// lists. They may hold some more where that takes fewer windows. They start and end only
// where given ones do, so they keep any alignment.
func Disjoint(lists ...[]pass.Window) []pass.Window {
	var r region
	for _, list := range lists {
		for _, w := range list {
			r.add(w)
		}
	}
	return r.windows()
}

// region is a set of voxels, as windows that do not overlap. The zero region is empty.
type region struct {
	index  Index[pass.Window]
	leaves map[pass.Window]*Node[pass.Window]
}

// add adds the voxels of w.
func (r *region) add(w pass.Window) {
	overlapping := slices.Collect(r.index.Meeting(boxOf(w)))
	for _, other := range overlapping {
		both := w.Union(other)
		if both == other {
			return
		}
		if both.Volume() <= w.Volume()+other.Volume() {
			r.index.Remove(r.leaves[other])
			delete(r.leaves, other)
			r.add(both)
			return
		}
	}

	pieces := []pass.Window{w}
	for _, other := range overlapping {
		var rest []pass.Window
		for _, piece := range pieces {
			rest = append(rest, piece.Without(other)...)
		}
		pieces = rest
	}
	if r.leaves == nil {
		r.leaves = map[pass.Window]*Node[pass.Window]{}
	}
	for _, piece := range pieces {
		r.leaves[piece] = r.index.Add(boxOf(piece), piece)
	}
}

// windows returns the region's windows, in the order of their first voxels.
func (r *region) windows() []pass.Window {
	windows := make([]pass.Window, 0, len(r.leaves))
	for w := range r.leaves {
		windows = append(windows, w)
	}
	slices.SortFunc(windows, func(a, b pass.Window) int { return a.First.Compare(b.First) })
	return windows
}

// boxOf returns the box from the first voxel of w to its last, so that windows which only
// touch do not meet.
func boxOf(w pass.Window) (box geom.Box) {
	for axis := range 3 {
		box.Min[axis] = float64(w.First[axis])
		box.Max[axis] = float64(w.Last[axis])
	}
	return box
}

// Merged replaces boxes that meet by their union, until none do. The result does not depend on their order.
func Merged(boxes []geom.Box) []geom.Box {
	var index Index[geom.Box]
	leaves := map[geom.Box]*Node[geom.Box]{}
	for _, box := range boxes {
		for met := true; met; {
			others := slices.Collect(index.Meeting(box))
			met = len(others) > 0
			for _, other := range others {
				index.Remove(leaves[other])
				delete(leaves, other)
				box = box.Union(other)
			}
		}
		leaves[box] = index.Add(box, box)
	}
	byCorner := func(a, b geom.Box) int { return slices.Compare(a.Min[:], b.Min[:]) }
	return slices.SortedFunc(maps.Keys(leaves), byCorner)
}

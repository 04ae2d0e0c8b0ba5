package dynamic

import (
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
)

// ScrollStep is the number of voxels by whose multiples the grid can move, and keep what stays in it.
const ScrollStep = frame.ScrollStep

// nextPosition returns where the table's grid is. If it is not the anchor scrolled, it becomes the
// anchor, and all bodies must be placed again.
func (w *World) nextPosition() (next position, regrid bool) {
	anchor := w.bodies.anchor
	offset, isWhole := pose.OffsetBetween(anchor, w.grid)
	isScroll := w.hasTree && isWhole && anchor.Dims == w.grid.Dims
	for _, voxels := range offset {
		isScroll = isScroll && voxels%ScrollStep == 0
	}
	if !isScroll {
		return position{anchor: w.grid}, true
	}
	return position{anchor: anchor, offset: offset}, false
}

// slabsOf returns the parts that a grid gains and loses by a scroll, in its voxels after that.
func slabsOf(whole pass.Window, scroll pass.Offset) (gained, lost []pass.Window) {
	before := whole.Shifted(scroll.Reversed())
	return whole.Without(before), before.Without(whole)
}

// keptBy returns the part of a grid whose subtrees a scroll keeps, and whether there is any. Where
// the grid ends within a subtree, before or after, that one is not kept.
func keptBy(whole pass.Window, scroll pass.Offset) (pass.Window, bool) {
	kept, meets := whole.Within(whole.Shifted(scroll.Reversed()))
	if !meets {
		return pass.Window{}, false
	}
	for axis, voxels := range scroll {
		if voxels != 0 {
			wholeSteps := (kept.Last[axis] + 1) / ScrollStep
			kept.Last[axis] = wholeSteps*ScrollStep - 1
		}
	}
	return kept.Within(whole)
}

// bodiesAtEdges returns the bodies whose views may change by the scroll of u, except those that it drops.
func (w *World) bodiesAtEdges(u update) (found []*body) {
	if u.scroll == (pass.Offset{}) {
		return nil
	}
	seen := map[*body]bool{}
	for _, b := range u.dropped {
		seen[b] = true
	}
	add := func(b *body) {
		if !seen[b] {
			seen[b] = true
			found = append(found, b)
		}
	}
	gained, lost := slabsOf(u.whole(), u.scroll)
	for _, slab := range append(gained, lost...) {
		for b := range w.bodies.index.Meeting(u.onAnchor(slab)) {
			add(b)
		}
	}
	for b := range w.bodies.clipped {
		add(b)
	}
	return found
}

// appendScrolled appends the windows that scroll, which the bodies have followed, leaves to voxelize.
func (w *World) appendScrolled(windows []pass.Window, scroll pass.Offset) []pass.Window {
	whole := w.bodies.whole()
	kept, keepsAny := keptBy(whole, scroll)
	if !keepsAny {
		return append(windows, whole)
	}
	windows = append(windows, whole.Without(kept)...)

	// The triangles at the faces that have moved may have other voxels now, in the part that is kept too.
	keptReach := tile.Reach(kept)
	var affected []geom.Box
	for _, face := range movedFaces(whole, scroll) {
		for b := range w.bodies.restingIn(face.Slab(keptReach)) {
			if spatial.Meets(b.Reach(), keptReach) {
				affected = b.AppendAffected(affected, face)
			}
		}
	}
	for _, box := range affected {
		window, meets := tile.Touched(box, kept)
		if meets {
			windows = append(windows, window)
		}
	}
	return windows
}

// movedFaces returns the faces of the grid that a scroll has moved, where they were and where they are.
func movedFaces(whole pass.Window, scroll pass.Offset) (faces []prepare.Face) {
	for axis, voxels := range scroll {
		if voxels == 0 {
			continue
		}
		for _, first := range []int{-voxels, 0} {
			end := first + whole.Size()[axis]
			faces = append(faces,
				prepare.Face{Axis: axis, At: float64(first * spirv.Lattice), Outward: -1},
				prepare.Face{Axis: axis, At: float64(end * spirv.Lattice), Outward: 1})
		}
	}
	return faces
}

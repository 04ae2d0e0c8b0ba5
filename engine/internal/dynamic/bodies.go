package dynamic

import (
	"iter"
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// bodies are the instances as the last refresh has left them, with an index of where they are.
type bodies struct {
	position

	index   spatial.Index[*body]
	movers  map[*body]bool
	clipped map[*body]bool // those in the grid that the host has cut to its guard band

	// Of those in the grid.
	needs channel.Tally
	work  float64 // of those that rest, in fragments
}

// position says where the grid is. The bodies are placed on the anchor, which stays where it is
// while the grid scrolls.
type position struct {
	anchor volume.Grid
	offset pass.Offset // from the anchor's origin to the grid's
}

// body is one instance or, under a fill, open instances that share caps. It never changes: a
// change to an instance makes a new one.
type body struct {
	members []member // by their ids
	reach   geom.Box // on the anchor's lattice
	moves   bool     // it is in the overlay, and not in the base

	leaf *spatial.Node[*body] // in the index
	view *view                // nil while it misses the grid
}

// member is an entry of a body, on the anchor's lattice.
type member struct {
	entry  *entry
	placed pose.Placed
	rim    *solid.Rim // nil if it is closed, or if there is no fill
}

// view is a body that meets the grid, made ready for the device.
type view struct {
	*prepare.Body
	offset pass.Offset // of the grid that it was made for
	needs  channel.Needs
	work   float64 // in fragments
}

func newBodies() bodies { return bodies{movers: map[*body]bool{}, clipped: map[*body]bool{}} }

// whole returns all voxels of the grid.
func (p position) whole() pass.Window { return pass.Whole(p.anchor.Dims) }

// onAnchor returns the box that a body must meet, on the anchor's lattice, to matter to a window of the grid.
func (p position) onAnchor(window pass.Window) geom.Box { return tile.Reach(window.Shifted(p.offset)) }

// appendWindow appends the voxels of the grid that reach may set, unless there are none. reach is
// on the anchor's lattice.
func (p position) appendWindow(windows []pass.Window, reach geom.Box) []pass.Window {
	window, meets := tile.Touched(pose.ShiftedBox(reach, p.offset.Reversed()), p.whole())
	if !meets {
		return windows
	}
	return append(windows, window)
}

// shifted returns v on the grid at p.
func (v *view) shifted(p position) prepare.Shifted {
	return prepare.Shifted{Body: v.Body, By: v.offset.Minus(p.offset)}
}

// newView makes b ready for the grid at p.
func newView(b *body, p position, s *prepare.Scene) (*view, error) {
	placed := make([]pose.Placed, len(b.members))
	for i := range b.members {
		placed[i] = b.members[i].placed.Shifted(p.offset.Reversed())
	}
	v := &view{Body: prepare.NewBody(placed, s.Fill, p.anchor.Dims), offset: p.offset}
	needs, err := s.Library.NeedsOf(v.Placed)
	if err != nil {
		return nil, err
	}
	v.needs = needs
	workload := pose.WorkloadOf(v.Placed, p.whole().Side())
	v.work = workload.Within(b.reach, p.onAnchor(p.whole())).Cubes(volume.BrickSize)
	return v, nil
}

func (all *bodies) add(b *body) {
	b.leaf = all.index.Add(b.reach, b)
	if b.moves {
		all.movers[b] = true
	}
	for _, m := range b.members {
		m.entry.body = b
	}
}

// remove takes out a body that has no view.
func (all *bodies) remove(b *body) {
	all.index.Remove(b.leaf)
	delete(all.movers, b)
	for _, m := range b.members {
		m.entry.body = nil
	}
}

// setView replaces the view of b by v, which may be nil. It leaves the needs to the caller.
func (all *bodies) setView(b *body, v *view) {
	if b.view != nil && !b.moves {
		all.work -= b.view.work
	}
	if v != nil && !b.moves {
		all.work += v.work
	}
	delete(all.clipped, b)
	if v != nil && v.Clipped {
		all.clipped[b] = true
	}
	b.view = v
}

// restingIn yields the resting bodies that meet box, which is on the grid's lattice.
func (all *bodies) restingIn(box geom.Box) iter.Seq[prepare.Shifted] {
	return func(yield func(prepare.Shifted) bool) {
		for b := range all.index.Meeting(pose.ShiftedBox(box, all.offset)) {
			if b.view != nil && !b.moves && !yield(b.view.shifted(all.position)) {
				return
			}
		}
	}
}

// allResting yields the resting bodies in the grid. Their order does not depend on the index, so
// that the device finds its meshes in the order in which it has them.
func (all *bodies) allResting() iter.Seq[prepare.Shifted] {
	return func(yield func(prepare.Shifted) bool) {
		for _, b := range slices.SortedFunc(all.index.Meeting(all.onAnchor(all.whole())), byFirstID) {
			if b.view != nil && !b.moves && !yield(b.view.shifted(all.position)) {
				return
			}
		}
	}
}

// allMoving returns the instances in the grid that move.
func (all *bodies) allMoving() (placed []pose.Placed) {
	for _, b := range slices.SortedFunc(maps.Keys(all.movers), byFirstID) {
		if b.view != nil {
			placed = b.view.shifted(all.position).AppendPlaced(placed)
		}
	}
	return placed
}

func byFirstID(a, b *body) int { return byID(a.members[0].entry, b.members[0].entry) }

package dynamic

import (
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// difference finds where some bodies differ from those that replace them, so that a change to
// one tile of a floor does not voxelize the whole floor again.
//
// Each body is closed. So the members and caps that only one side has are closed too, and so
// is each connected set of them. No winding number changes outside the box of such a set.
type difference struct {
	pieces map[piece]tally
}

// piece is a cap's triangle, or a member, of which only the first corner's rim is set.
type piece [3]corner

// corner is a vertex of a member's rim. A member gets a new rim whenever it changes.
type corner struct {
	rim    *solid.Rim
	vertex int
}

// tally counts a piece in the new bodies, less in the old ones.
type tally struct {
	count int
	box   geom.Box // on the grid's lattice
}

// sharesMembers reports whether b, which a refresh drops or adds, has a member that is also on
// the other side. That only happens to open instances, under a fill.
func (b *body) sharesMembers() bool {
	for _, m := range b.members {
		if m.rim != nil && !m.entry.changed {
			return true
		}
	}
	return false
}

// add counts the pieces of b, whose view v must not be clipped, on the grid at p. sign is 1 for
// a new body, and -1 for an old one.
func (d *difference) add(b *body, v *view, p position, sign int) {
	if d.pieces == nil {
		d.pieces = map[piece]tally{}
	}
	count := func(key piece, box geom.Box) {
		d.pieces[key] = tally{count: d.pieces[key].count + sign, box: box}
	}
	shifted := v.shifted(p)
	for i, placed := range shifted.AppendPlaced(nil) {
		count(piece{{rim: b.members[i].rim}}, placed.Reach)
	}
	for vertices, box := range shifted.Caps() {
		var key piece
		for i, vertex := range vertices {
			key[i] = corner{rim: b.members[vertex.Instance].rim, vertex: vertex.Index}
		}
		count(key, box)
	}
}

// boxes returns those outside which nothing differs, on the grid's lattice.
func (d *difference) boxes() []geom.Box {
	var differing []geom.Box
	for _, t := range d.pieces {
		if t.count != 0 {
			// The margin joins pieces whose shared vertex the host has rounded in two ways.
			differing = append(differing, spatial.Grown(t.box, spirv.Lattice))
		}
	}
	return spatial.Merged(differing)
}

package dynamic

import (
	"maps"
	"slices"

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
	members map[*solid.Rim]balance // by their rims, since a member gets a new one whenever it changes
	caps    map[[3]capCorner]balance
}

func newDifference() difference {
	return difference{members: map[*solid.Rim]balance{}, caps: map[[3]capCorner]balance{}}
}

// capCorner is a vertex of a member's rim.
type capCorner struct {
	rim    *solid.Rim
	vertex int
}

// balance is how often the new bodies have a member or a cap's triangle, minus how often the old ones do.
type balance struct {
	count int
	box   geom.Box // on the grid's lattice
}

// hasUnchangedRim reports whether b has an open member that has not changed. If a refresh drops
// or adds b, that member is on both sides.
func (b *body) hasUnchangedRim() bool {
	for _, m := range b.members {
		if m.rim != nil && !m.entry.changed {
			return true
		}
	}
	return false
}

// add counts the members and caps of a body that c drops or adds, on the grid at p. It must not be clipped.
func (d difference) add(c viewChange, p position) {
	sign := 1
	if c.view == nil {
		sign = -1
	}
	members := c.body.members
	shifted := c.onlyView().shifted(p)
	for i, placed := range shifted.AppendPlaced(nil) {
		rim := members[i].rim
		d.members[rim] = balance{count: d.members[rim].count + sign, box: placed.Reach}
	}
	for vertices, box := range shifted.Caps() {
		var corners [3]capCorner
		for i, vertex := range vertices {
			corners[i] = capCorner{rim: members[vertex.Instance].rim, vertex: vertex.Index}
		}
		d.caps[corners] = balance{count: d.caps[corners].count + sign, box: box}
	}
}

// boxes returns those outside which nothing differs, on the grid's lattice.
func (d difference) boxes() []geom.Box {
	var differing []geom.Box
	for _, b := range slices.AppendSeq(slices.Collect(maps.Values(d.members)), maps.Values(d.caps)) {
		if b.count != 0 {
			// The margin joins triangles whose shared vertex the host has rounded in two ways.
			differing = append(differing, spatial.Grown(b.box, spirv.Lattice))
		}
	}
	return spatial.Merged(differing)
}

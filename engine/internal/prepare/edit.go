package prepare

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Edit is some windows of the grid that are to be voxelized again, and the triangles that matter
// to them. An instance is in a group once for each window that it matters to.
type Edit struct {
	Windows        []pass.Window // they do not overlap
	Surfaces, Caps Group

	capVertices uint32 // of the rims in Caps
}

// windowReach is where the triangles that matter to a window are, on some body's lattice.
type windowReach struct {
	index  int      // of the window
	own    geom.Box // a triangle must meet it to touch the window
	column geom.Box // under a fill, own and all below it; otherwise own
}

func (w *windowReach) matters(box geom.Box) bool { return spatial.Meets(box, w.column) }

// NewEdit returns the edit of windows. bodiesMeeting must yield the resting bodies that meet a box
// on the lattice. No others matter, even under a fill, since each body is closed.
func (s *Scene) NewEdit(windows []pass.Window, bodiesMeeting func(geom.Box) iter.Seq[Shifted]) *Edit {
	e := &Edit{Windows: windows}
	for index, window := range windows {
		own := tile.Reach(window)
		for b := range bodiesMeeting(own) {
			reach := windowReach{index: index, own: pose.ShiftedBox(own, b.By.Reversed())}
			reach.column = reach.own
			if s.Fill != NoFill {
				reach.column.Min[2] = math.Inf(-1)
			}
			e.addSurfaces(b, &reach)
			e.addCaps(b, &reach)
		}
	}
	return e
}

func (e *Edit) addSurfaces(b Shifted, reach *windowReach) {
	g := &e.Surfaces
	first := len(g.Placed)
	for i := range b.Placed {
		g.Placed = b.Placed[i].AppendNear(g.Placed, reach.matters)
	}
	for i := first; i < len(g.Placed); i++ {
		g.addWorkload(pose.WorkloadOf(g.Placed[i:i+1], volume.MaxDim), g.Placed[i].Reach, reach)
		g.Placed[i] = g.Placed[i].Shifted(b.By)
		g.WindowOf = append(g.WindowOf, reach.index)
	}
}

// addWorkload counts the share of workload that matters to a window. Its triangles lie within bounds.
func (g *Group) addWorkload(workload pose.Workload, bounds geom.Box, reach *windowReach) {
	g.ColumnWorkload = g.ColumnWorkload.Plus(workload.Within(bounds, reach.column))
	inWindow := workload.Within(bounds, reach.own)
	if !spatial.Meets(bounds, reach.own) {
		inWindow.Area = 0
		inWindow.Perimeter = 0
	}
	g.Workload = g.Workload.Plus(inWindow)
}

func (e *Edit) addCaps(b Shifted, reach *windowReach) {
	if len(b.caps.Triangles) == 0 {
		return
	}
	g := &e.Caps
	var near [][3]uint32
	runs := b.runsOfCaps()
	for run := range runs.Where(reach.matters) {
		var workload pose.Workload
		bounds := geom.EmptyBox()
		for _, t := range runs.Triangles(run) {
			p, q, r := b.caps.Points[t[0]], b.caps.Points[t[1]], b.caps.Points[t[2]]
			box := geom.Box{Min: p, Max: p}.Extend(q).Extend(r)
			if reach.matters(box) {
				near = append(near, t)
				bounds = bounds.Union(box)
				workload.AddTriangle(p, q, r, box.Size().Mul(1.0/spirv.Lattice))
			}
		}
		if workload.Triangles > 0 {
			g.addWorkload(workload, bounds, reach)
		}
	}
	if len(near) == 0 {
		return
	}

	rims, triangles := onOwnRims(b.caps, near)
	g.Loose = appendRenumbered(g.Loose, triangles, e.capVertices)
	for _, rim := range rims {
		g.Placed = append(g.Placed, rim.Shifted(b.By))
		g.WindowOf = append(g.WindowOf, reach.index)
		e.capVertices += uint32(len(rim.Mesh.Positions))
	}
}

// onOwnRims returns rims that have the vertices of some triangles of caps, and those triangles
// as they index the rims. If the caps have far more vertices, it leaves the others out.
func onOwnRims(caps solid.Caps, some [][3]uint32) (rims []pose.Placed, triangles [][3]uint32) {
	const spareVertices = 1024
	if len(caps.Points) <= 8*len(some)+spareVertices {
		return caps.Rims, some
	}

	renumbered := map[uint32]uint32{}
	for _, t := range some {
		for _, vertex := range t {
			renumbered[vertex] = 0
		}
	}
	used := slices.Sorted(maps.Keys(renumbered))
	next := 0
	firstOfRim := uint32(0)
	for _, rim := range caps.Rims {
		// Subset takes triangles, and numbers their vertices in order, so each vertex stands as one.
		var wanted [][3]uint32
		end := firstOfRim + uint32(len(rim.Mesh.Positions))
		for ; next < len(used) && used[next] < end; next++ {
			renumbered[used[next]] = uint32(next)
			own := used[next] - firstOfRim
			wanted = append(wanted, [3]uint32{own, own, own})
		}
		firstOfRim = end
		if len(wanted) > 0 {
			subset, _ := rim.Prepared.Subset(wanted)
			subset.Triangles = nil
			rims = append(rims, rim.With(subset))
		}
	}
	for _, t := range some {
		triangles = append(triangles, [3]uint32{renumbered[t[0]], renumbered[t[1]], renumbered[t[2]]})
	}
	return rims, triangles
}

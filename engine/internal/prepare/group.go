package prepare

import (
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
)

// Group is triangles that are voxelized together.
type Group struct {
	Placed []pose.Placed

	// Loose triangles belong to no mesh. They index the vertices of all of Placed, one
	// instance after the other. Only caps have them.
	Loose [][3]uint32

	// Workload is that of the triangles in the frame's window. ColumnWorkload also counts
	// the triangles below the window, whose crossings a fill needs.
	Workload, ColumnWorkload pose.Workload

	// WindowOf is for the groups of an [Edit]. It has the index of the window that each of
	// Placed is voxelized in.
	WindowOf []int
}

// WholeGroup returns the group of placed for a frame of the whole grid.
func (s *Scene) WholeGroup(placed []pose.Placed) Group {
	workload := pose.WorkloadOf(placed, s.Window().Side())
	return Group{Placed: placed, Workload: workload, ColumnWorkload: workload}
}

// RestingTriangles returns all triangles of the resting instances, to be cut into tiles.
func (s *Scene) RestingTriangles() tile.Set {
	return tile.Of(s.Resting.Placed, s.Window(), s.Fill != NoFill)
}

// CapTriangles returns the caps in or below the grid, to be cut into tiles.
func (s *Scene) CapTriangles() tile.Set {
	return tile.Loose(s.Caps.Points, s.Caps.Triangles, s.Window())
}

// GroupOf returns the group for a part of [Scene.RestingTriangles].
func GroupOf(triangles tile.Set) Group {
	return Group{Placed: triangles.Instances(), Workload: triangles.Touching, ColumnWorkload: triangles.WithBelow}
}

// CapGroupOf returns the group for a part of [Scene.CapTriangles].
func (s *Scene) CapGroupOf(caps tile.Set) Group {
	loose := caps.Triangles()
	if len(loose) == 0 {
		return Group{}
	}
	return Group{Placed: s.Caps.Rims, Loose: loose, Workload: caps.Touching, ColumnWorkload: caps.WithBelow}
}

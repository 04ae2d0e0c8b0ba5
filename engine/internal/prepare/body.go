package prepare

import (
	"iter"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
)

// Body is instances that are ready for the device, with the caps that close them if there is
// a fill. It sets no voxel outside its bounds. See [solid.Bodies].
type Body struct {
	Placed []pose.Placed

	// Clipped says that the host has cut an instance to the grid's guard band. The body is
	// then only right for a grid in that very place.
	Clipped bool

	caps      solid.Caps
	capRuns   *pose.Runs // nil until an edit needs them
	openEdges int
}

// NewBody returns the body of members, on a grid of dims voxels. It takes over members.
func NewBody(members []pose.Placed, fill Fill, dims [3]int) *Body {
	b := &Body{Placed: members}
	for i := range members {
		if !members[i].FitsDevice(dims) {
			members[i] = members[i].FitGuardBand(dims)
			b.Clipped = true
		}
	}
	// Without caps, what is inside an open mesh would depend on where the columns are sampled.
	if fill != NoFill {
		b.caps, b.openEdges = solid.CapsOf(members, fill == Parity)
	}
	return b
}

// ReachOf returns a box on the lattice that holds all of placed.
func ReachOf(placed []pose.Placed) geom.Box {
	reach := geom.EmptyBox()
	for i := range placed {
		reach = reach.Union(placed[i].Reach)
	}
	return reach
}

// runsOfCaps returns the runs of the body's caps.
func (b *Body) runsOfCaps() *pose.Runs {
	if b.capRuns == nil {
		b.capRuns = pose.NewRuns(b.caps.Triangles, func(vertex uint32) geom.Vec3 { return b.caps.Points[vertex] })
	}
	return b.capRuns
}

// Shifted is a body on a grid that has scrolled since the body was made.
type Shifted struct {
	*Body
	By pass.Offset // what to add to the body's coordinates
}

// AppendPlaced appends the body's instances, on the grid as it is now.
func (b Shifted) AppendPlaced(all []pose.Placed) []pose.Placed {
	for i := range b.Placed {
		all = append(all, b.Placed[i].Shifted(b.By))
	}
	return all
}

// RimVertex is a vertex of the rim of one of a body's instances.
type RimVertex struct{ Instance, Index int }

// Caps yields the vertices of each triangle of the caps, and its box on the grid as it is now. The
// body must not be clipped, since that may leave an instance without a rim.
func (b Shifted) Caps() iter.Seq2[[3]RimVertex, geom.Box] {
	var vertices []RimVertex
	for instance, rim := range b.caps.Rims {
		for index := range rim.Prepared.Positions {
			vertices = append(vertices, RimVertex{Instance: instance, Index: index})
		}
	}
	return func(yield func([3]RimVertex, geom.Box) bool) {
		for _, triangle := range b.caps.Triangles {
			var corners [3]RimVertex
			box := geom.EmptyBox()
			for i, vertex := range triangle {
				corners[i] = vertices[vertex]
				box = box.Extend(b.caps.Points[vertex])
			}
			if !yield(corners, pose.ShiftedBox(box, b.By)) {
				return
			}
		}
	}
}

// Reach returns a box on the lattice that holds the body, on the grid as it is now.
func (b Shifted) Reach() geom.Box { return pose.ShiftedBox(ReachOf(b.Placed), b.By) }

// FitsDevice reports whether the body is right for the grid as it is now, of dims voxels.
func (b Shifted) FitsDevice(dims [3]int) bool {
	if b.Clipped {
		return b.By == pass.Offset{}
	}
	for i := range b.Placed {
		p := b.Placed[i].Shifted(b.By)
		if !p.FitsDevice(dims) {
			return false
		}
	}
	return true
}

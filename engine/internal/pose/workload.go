package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// Load predicts the work that instances make. Lengths are in voxels.
type Workload struct {
	Triangles, Vertices int
	Area, Perimeter     float64 // summed over the three axis views
	Longest             float64 // no edge is longer
}

// Cubes returns about how many cubes of the given side the triangles touch, each
// counted by itself.
func (l Workload) Cubes(side float64) float64 {
	return float64(l.Triangles) + l.Perimeter/side + l.Area/(side*side)
}

// LoadOf returns the load of instances in a window of the given side.
func WorkloadOf(placed []Placed, side int) (l Workload) {
	for i := range placed {
		p := &placed[i]
		// No triangle has more of itself in the window than fits there.
		m, stretch, most := p.Prepared, p.Stretch(), 3*float64(side)*float64(len(p.Mesh.Triangles))
		l.Triangles, l.Vertices = l.Triangles+len(m.Triangles), l.Vertices+len(m.Positions)
		l.Area += min(m.area*stretch*stretch, most*float64(side))
		l.Perimeter += min(m.perimeter*stretch, most)
		longest := p.Reach.Size().Len() / spirv.Lattice
		if !p.Deforms() {
			longest = min(longest, m.longest*stretch*1.74) // no matrix stretches by more than √3 times its longest column
		}
		l.Longest = max(l.Longest, longest+1)
	}
	return l
}

// Add counts one triangle on the lattice, of which no more than a box of the given
// size in voxels matters.
func (l *Workload) Add(a, b, c, within geom.Vec3) {
	u, v := b.Sub(a).Mul(1.0/spirv.Lattice), c.Sub(a).Mul(1.0/spirv.Lattice)
	normal := u.Cross(v)
	var size geom.Vec3
	for axis := range 3 {
		size[axis] = max(math.Abs(u[axis]), math.Abs(v[axis]), math.Abs(u[axis]-v[axis]))
		l.Perimeter += min(size[axis], within[axis])
		l.Area += min(math.Abs(normal[axis])/2, within[(axis+1)%3]*within[(axis+2)%3])
	}
	l.Triangles, l.Longest = l.Triangles+1, max(l.Longest, size.Len()+1)
}

// Plus returns the load of both.
func (l Workload) Plus(m Workload) Workload {
	return Workload{l.Triangles + m.Triangles, l.Vertices + m.Vertices, l.Area + m.Area, l.Perimeter + m.Perimeter, max(l.Longest, m.Longest)}
}

// Bricks returns about how many bricks the triangles touch together.
func (l Workload) Bricks() float64 { return l.Area/14 + min(l.Perimeter/16, l.Area/14+1024) }

// Voxels returns about how many voxels they touch together.
func (l Workload) Voxels() float64 { return l.Area + min(l.Perimeter/4, l.Area/16+4096) }

package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Instance is a mesh at a place in the world.
type Instance struct {
	Mesh      *Mesh
	Transform geom.Mat4
}

// Bounds returns the box around the instance's triangles in the world.
func (in Instance) Bounds() geom.Box {
	if keepsAxes(in.Transform) {
		return in.Mesh.Box.Transform(in.Transform)
	}
	box := geom.EmptyBox()
	for _, p := range in.Mesh.points {
		box = box.Extend(in.Transform.Point(geom.Widen(p)))
	}
	return box
}

// keepsAxes reports whether m takes axis-aligned boxes to such boxes.
func keepsAxes(m geom.Mat4) bool {
	for r := range 3 {
		if x, y, z := m[r] != 0, m[4+r] != 0, m[8+r] != 0; x && y || y && z || z && x {
			return false
		}
	}
	return true
}

// ToLattice returns the transform from the instance's mesh to the grid's lattice.
func (in Instance) ToLattice(grid volume.Grid) geom.Mat4 {
	m := in.Transform
	for r := range 3 {
		m[12+r] -= grid.Origin[r] // first, while large offsets still cancel exactly
		for c := range 4 {
			m[4*c+r] = m[4*c+r] / grid.VoxelSize * spirv.Lattice
		}
	}
	return m
}

// Load predicts the work that instances make. Lengths are in voxels.
type Load struct {
	Triangles       int
	Area, Perimeter float64 // summed over the three axis views
	Longest         float64 // no edge is longer
}

// Cubes returns about how many cubes of the given side the triangles touch, each
// counted by itself.
func (l Load) Cubes(side float64) float64 {
	return float64(l.Triangles) + l.Perimeter/side + l.Area/(side*side)
}

func (l *Load) add(m *Mesh, toLattice geom.Mat4, grid volume.Grid) {
	var stretch, frobenius float64
	for c := range 3 {
		length := toLattice.Column(c).Len() / spirv.Lattice
		stretch, frobenius = max(stretch, length), math.Hypot(frobenius, length)
	}
	// No triangle has more of itself in the grid than fits there.
	side, count := float64(max(grid.Dims[0], grid.Dims[1], grid.Dims[2])), float64(len(m.Triangles))
	l.Triangles += len(m.Triangles)
	l.Area += min(m.area*stretch*stretch, 3*side*side*count)
	l.Perimeter += min(m.perimeter*stretch, 3*side*count)
	l.Longest = max(l.Longest, m.longest*frobenius+1)
}

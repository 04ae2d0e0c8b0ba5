// Package pose puts meshes on the device, and moves their instances onto the
// grid's lattice, where all later passes find them.
package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Mesh is a scene's mesh, made ready for the device.
type Mesh struct {
	*scene.Mesh // with only the triangles that have a surface

	NonFinite int // triangles that were dropped for their vertices
	Collapsed int // triangles with a repeated corner, which set no voxel

	Box    geom.Box     // of all finite triangles
	points [][3]float32 // their vertices

	// The sums of the triangles' areas and half perimeters as seen along the three
	// axes, and the longest edge. They predict the work.
	area, perimeter, longest float64
}

// Prepare checks a mesh and measures it. The result may share its slices.
func Prepare(source *scene.Mesh) (*Mesh, error) {
	if err := source.Validate(); err != nil {
		return nil, err
	}
	copied := *source
	m := &Mesh{Mesh: &copied, Box: geom.EmptyBox()}
	if len(m.Positions) > 3*len(m.Triangles) {
		m.Mesh, _ = m.Select(m.Triangles) // it shares a larger array with other meshes
	}
	m.sift()
	m.Mesh, _ = m.Select(inSpaceOrder(m.Positions, m.Triangles, m.Box))
	return m, nil
}

// measured is [Prepare] for a mesh that is already snapped, where even a
// triangle with a repeated corner stands for a surface.
func measured(snapped *scene.Mesh) *Mesh {
	triangles := snapped.Triangles
	m := &Mesh{Mesh: snapped}
	m.sift()
	m.Triangles = triangles
	return m
}

func (m *Mesh) sift() {
	used := make([]bool, len(m.Positions))
	all := m.Triangles
	for i, t := range all {
		keep := m.measure(t, used)
		switch dropped := m.NonFinite + m.Collapsed; {
		case !keep && dropped == 1:
			m.Triangles = append(make([][3]uint32, 0, len(all)), all[:i]...)
		case keep && dropped > 0:
			m.Triangles = append(m.Triangles, t)
		}
	}
	m.points = make([][3]float32, 0, len(used))
	inf := float32(math.Inf(1))
	low, high := [3]float32{inf, inf, inf}, [3]float32{-inf, -inf, -inf}
	for i, p := range m.Positions {
		if !used[i] {
			continue
		}
		m.points = append(m.points, p)
		for a, x := range p {
			if x < low[a] {
				low[a] = x
			}
			if x > high[a] {
				high[a] = x
			}
		}
	}
	m.Box = geom.Box{Min: geom.Widen(low), Max: geom.Widen(high)}
}

// measure counts a triangle, and reports whether it has a surface. It is written
// on scalars, which Go keeps in registers.
func (m *Mesh) measure(t [3]uint32, used []bool) bool {
	a, b, c := &m.Positions[t[0]], &m.Positions[t[1]], &m.Positions[t[2]]
	ax, ay, az := float64(a[0]), float64(a[1]), float64(a[2])
	ux, uy, uz := float64(b[0])-ax, float64(b[1])-ay, float64(b[2])-az
	vx, vy, vz := float64(c[0])-ax, float64(c[1])-ay, float64(c[2])-az
	ab, ac, bc := taxicab(ux, uy, uz), taxicab(vx, vy, vz), taxicab(vx-ux, vy-uy, vz-uz)
	around := ab + ac + bc
	if around*0 != 0 {
		m.NonFinite++
		return false
	}
	used[t[0]], used[t[1]], used[t[2]] = true, true, true
	if ab == 0 || ac == 0 || bc == 0 {
		m.Collapsed++
		return false
	}
	m.area += taxicab(uy*vz-uz*vy, uz*vx-ux*vz, ux*vy-uy*vx) / 2
	m.perimeter += around / 2
	if around/2 > m.longest {
		m.longest = around / 2
	}
	return true
}

func taxicab(x, y, z float64) float64 { return math.Abs(x) + math.Abs(y) + math.Abs(z) }

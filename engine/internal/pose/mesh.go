// Package pose puts meshes on the device, and moves their instances onto the
// grid's lattice, where all later passes find them.
package pose

import (
	"math"
	"slices"
	"sync"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Mesh is a scene's mesh, made ready for the device: it has only the triangles
// that have a surface, in the order of space, and only their vertices.
type Mesh struct {
	*scene.Mesh

	NonFinite int // triangles that were dropped for their vertices
	Collapsed int // triangles with a repeated corner, which set no voxel

	Box        geom.Box     // of all finite triangles, at rest
	strays     [][3]float32 // the vertices of the collapsed ones
	morphBoxes []geom.Box   // of what each target adds
	joints     int          // that it needs

	// The sums of the triangles' areas and half perimeters as seen along the three
	// axes, and the longest edge. They predict the work.
	area, perimeter, longest float64

	notes sync.Map
}

// Note returns what measure finds out about a mesh, which it is asked once for each key.
func Memoize[K comparable, V any](m *Mesh, key K, measure func() V) V {
	note, found := m.notes.Load(key)
	if !found {
		note, _ = m.notes.LoadOrStore(key, measure())
	}
	return note.(V)
}

// Prepare checks a mesh and measures it.
func Prepare(source *scene.Mesh) (*Mesh, error) {
	if err := source.Validate(); err != nil {
		return nil, err
	}
	m := &Mesh{Mesh: source, Box: geom.EmptyBox()}
	kept := m.sift()
	m.Mesh, _ = source.Select(inSpaceOrder(source.Positions, kept, m.Box))
	m.measureRig()
	return m, nil
}

// Subset returns a mesh of some of m's triangles, and where its vertices came from.
func (m *Mesh) Subset(triangles [][3]uint32) (*Mesh, []uint32) {
	selected, vertices := m.Select(triangles)
	return measured(selected), vertices
}

// measured is [Prepare] for triangles that must all stay as they are.
func measured(source *scene.Mesh) *Mesh {
	m := &Mesh{Mesh: source, Box: geom.EmptyBox()}
	m.sift()
	m.Collapsed, m.strays = 0, nil
	m.measureRig()
	return m
}

// sift measures the triangles, and returns those that have a surface.
func (m *Mesh) sift() [][3]uint32 {
	inf := float32(math.Inf(1))
	low, high := [3]float32{inf, inf, inf}, [3]float32{-inf, -inf, -inf}
	kept, deforms := make([][3]uint32, 0, len(m.Triangles)), len(m.Targets)+len(m.Influences) > 0
	for _, t := range m.Triangles {
		shortest, finite := m.measure(t)
		if !finite || deforms && !m.rigIsFinite(t) {
			m.NonFinite++
			continue
		}
		for _, vertex := range t {
			for a, x := range &m.Positions[vertex] {
				if x < low[a] {
					low[a] = x
				}
				if x > high[a] {
					high[a] = x
				}
			}
		}
		if shortest > 0 || deforms && m.mayOpen(t) {
			kept = append(kept, t)
		} else {
			m.Collapsed++
			m.strays = append(m.strays, m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]])
		}
	}
	m.Box = geom.Box{Min: geom.Widen(low), Max: geom.Widen(high)}
	return kept
}

// measure counts a finite triangle, and returns the length of its shortest edge.
// It is written on scalars, which Go keeps in registers.
func (m *Mesh) measure(t [3]uint32) (shortest float64, finite bool) {
	a, b, c := &m.Positions[t[0]], &m.Positions[t[1]], &m.Positions[t[2]]
	ax, ay, az := float64(a[0]), float64(a[1]), float64(a[2])
	ux, uy, uz := float64(b[0])-ax, float64(b[1])-ay, float64(b[2])-az
	vx, vy, vz := float64(c[0])-ax, float64(c[1])-ay, float64(c[2])-az
	ab, ac, bc := taxicab(ux, uy, uz), taxicab(vx, vy, vz), taxicab(vx-ux, vy-uy, vz-uz)
	around := ab + ac + bc
	if around*0 != 0 {
		return 0, false
	}
	m.area += taxicab(uy*vz-uz*vy, uz*vx-ux*vz, ux*vy-uy*vx) / 2
	m.perimeter += around / 2
	if around/2 > m.longest {
		m.longest = around / 2
	}
	return min(ab, ac, bc), true
}

func taxicab(x, y, z float64) float64 { return math.Abs(x) + math.Abs(y) + math.Abs(z) }

func (m *Mesh) rigIsFinite(t [3]uint32) bool {
	var sum float32
	for _, vertex := range t {
		for _, f := range m.InfluencesOf(int(vertex)) {
			sum += f.Weight * 0
		}
		for _, target := range m.Targets {
			if len(target.Positions) > 0 && !geom.Widen(target.Positions[vertex]).IsFinite() {
				return false
			}
		}
	}
	return sum == 0
}

// mayOpen reports whether no two corners of a triangle always stay together.
func (m *Mesh) mayOpen(t [3]uint32) bool {
	return !m.MoveAlike(t[0], t[1]) && !m.MoveAlike(t[1], t[2]) && !m.MoveAlike(t[2], t[0])
}

// MoveAlike reports whether two vertices are at the same place in every pose.
func (m *Mesh) MoveAlike(a, b uint32) bool {
	for _, target := range m.Targets {
		if len(target.Positions) > 0 && target.Positions[a] != target.Positions[b] {
			return false
		}
	}
	return m.Positions[a] == m.Positions[b] && slices.Equal(m.InfluencesOf(int(a)), m.InfluencesOf(int(b)))
}

func (m *Mesh) measureRig() {
	for _, f := range m.Influences {
		if f.Weight != 0 {
			m.joints = max(m.joints, int(f.Joint)+1)
		}
	}
	for _, target := range m.Targets {
		var box geom.Box
		for _, p := range target.Positions {
			box = box.Extend(geom.Widen(p))
		}
		m.morphBoxes = append(m.morphBoxes, box)
	}
}

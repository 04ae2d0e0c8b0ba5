package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// measureTriangles sets m's box, counts and sums, and returns the triangles that can set a voxel.
func (m *Mesh) measureTriangles() (kept [][3]uint32) {
	inf := float32(math.Inf(1))
	low := [3]float32{inf, inf, inf}
	high := [3]float32{-inf, -inf, -inf}
	hasRig := m.hasRig()
	kept = make([][3]uint32, 0, len(m.Triangles))
	for _, t := range m.Triangles {
		shortestEdge, finite := m.measureTriangle(t)
		if !finite || (hasRig && !m.rigIsFinite(t)) {
			m.NonFinite++
			continue
		}
		for _, vertex := range t {
			for axis, x := range &m.Positions[vertex] {
				if x < low[axis] {
					low[axis] = x
				}
				if x > high[axis] {
					high[axis] = x
				}
			}
		}
		if shortestEdge > 0 || (hasRig && m.mayOpen(t)) {
			kept = append(kept, t)
			continue
		}
		m.Collapsed++
		m.collapsedCorners = append(m.collapsedCorners, m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]])
	}
	m.Box = geom.Box{Min: geom.Widen(low), Max: geom.Widen(high)}
	return kept
}

// measureTriangle adds t to m's sums if it is finite, and returns the length of its shortest
// edge. It is written on scalars, which Go keeps in registers, unlike a [geom.Vec3].
func (m *Mesh) measureTriangle(t [3]uint32) (shortestEdge float64, finite bool) {
	a, b, c := &m.Positions[t[0]], &m.Positions[t[1]], &m.Positions[t[2]]
	ax, ay, az := float64(a[0]), float64(a[1]), float64(a[2])
	ux, uy, uz := float64(b[0])-ax, float64(b[1])-ay, float64(b[2])-az // u = b - a
	vx, vy, vz := float64(c[0])-ax, float64(c[1])-ay, float64(c[2])-az // v = c - a

	ab := taxicab(ux, uy, uz)
	ac := taxicab(vx, vy, vz)
	bc := taxicab(vx-ux, vy-uy, vz-uz)
	perimeter := ab + ac + bc
	if perimeter*0 != 0 { // true only for an infinity or NaN
		return 0, false
	}
	m.area += taxicab(uy*vz-uz*vy, uz*vx-ux*vz, ux*vy-uy*vx) / 2 // of u × v
	m.perimeter += perimeter / 2
	if perimeter/2 > m.longest {
		m.longest = perimeter / 2
	}
	return min(ab, ac, bc), true
}

// taxicab returns the sum of a vector's lengths along the axes.
func taxicab(x, y, z float64) float64 { return math.Abs(x) + math.Abs(y) + math.Abs(z) }

// rigIsFinite reports whether the joint weights and the morph offsets of t's corners are finite.
func (m *Mesh) rigIsFinite(t [3]uint32) bool {
	for _, vertex := range t {
		for _, influence := range m.InfluencesOf(int(vertex)) {
			if influence.Weight*0 != 0 { // true only for an infinity or NaN
				return false
			}
		}
		for _, target := range m.Targets {
			if len(target.Positions) > 0 && !geom.Widen(target.Positions[vertex]).IsFinite() {
				return false
			}
		}
	}
	return true
}

// mayOpen reports whether some pose may give t an area: no two of its corners always stay together.
func (m *Mesh) mayOpen(t [3]uint32) bool {
	return !m.MoveAlike(t[0], t[1]) && !m.MoveAlike(t[1], t[2]) && !m.MoveAlike(t[2], t[0])
}

// measureRig finds how many joints m needs, and how far each morph target moves its vertices.
func (m *Mesh) measureRig() {
	for _, influence := range m.Influences {
		if influence.Weight != 0 {
			m.joints = max(m.joints, int(influence.Joint)+1)
		}
	}
	for _, target := range m.Targets {
		var box geom.Box // it starts at the origin, which stands for a target without positions
		for _, offset := range target.Positions {
			box = box.Extend(geom.Widen(offset))
		}
		m.morphBoxes = append(m.morphBoxes, box)
	}
}

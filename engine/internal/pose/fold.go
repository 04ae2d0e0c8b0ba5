package pose

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// fold places a mesh on the host, for one that the device cannot: such as a ground
// plane far larger than the grid. What leaves the guard box is cut along its faces
// and pressed onto them, so that a closed mesh stays closed. It returns the new
// mesh, and its transform to the lattice.
func fold(m *scene.Mesh, toLattice geom.Mat4, dims [3]int) (*scene.Mesh, geom.Mat4) {
	guard := guardBox(dims)
	centre := guard.Center() // around it, lattice points are exact in float32
	folded := &scene.Mesh{Name: m.Name}
	add := func(p geom.Vec3) uint32 {
		for a := range 3 {
			p[a] = math.Floor(min(max(p[a], guard.Min[a]), guard.Max[a])+.5) - centre[a]
		}
		folded.Positions = append(folded.Positions, p.Narrow())
		return uint32(len(folded.Positions) - 1)
	}
	points := make([]geom.Vec3, len(m.Positions))
	for i, p := range m.Positions {
		points[i] = toLattice.Point(geom.Widen(p))
		add(points[i])
	}
	for _, t := range m.Triangles {
		corners := polygon{points[t[0]], points[t[1]], points[t[2]]}
		if guard.Extend(corners[0]).Extend(corners[1]).Extend(corners[2]) == guard {
			folded.Triangles = append(folded.Triangles, t)
			continue
		}
		for _, piece := range corners.cutAlong(guard) {
			first, previous := add(piece[0]), add(piece[1])
			for _, p := range piece[2:] {
				next := add(p)
				folded.Triangles = append(folded.Triangles, [3]uint32{first, previous, next})
				previous = next
			}
		}
	}
	return folded, geom.Translate(centre)
}

// polygon is convex.
type polygon []geom.Vec3

// cutAlong returns the pieces into which the planes of a box's faces cut p.
func (p polygon) cutAlong(box geom.Box) []polygon {
	pieces := []polygon{p}
	for axis := range 3 {
		for _, plane := range [2]float64{box.Min[axis], box.Max[axis]} {
			var next []polygon
			for _, piece := range pieces {
				next = append(next, piece.cut(axis, plane)...)
			}
			pieces = next
		}
	}
	return pieces
}

func (p polygon) cut(axis int, plane float64) []polygon {
	var below, above polygon
	var reachesBelow, reachesAbove bool
	for i, from := range p {
		to := p[(i+1)%len(p)]
		reachesBelow, reachesAbove = reachesBelow || from[axis] < plane, reachesAbove || from[axis] > plane
		if from[axis] <= plane {
			below = append(below, from)
		}
		if from[axis] >= plane {
			above = append(above, from)
		}
		if min(from[axis], to[axis]) < plane && plane < max(from[axis], to[axis]) {
			point := crossing(from, to, axis, plane)
			below, above = append(below, point), append(above, point)
		}
	}
	if reachesBelow && reachesAbove {
		return []polygon{below, above}
	}
	return []polygon{p}
}

// crossing gives the same point for both directions of an edge, measured from the
// nearer end, which keeps the most digits.
func crossing(a, b geom.Vec3, axis int, plane float64) geom.Vec3 {
	if a[axis] > b[axis] {
		a, b = b, a
	}
	if plane-a[axis] > b[axis]-plane {
		a, b = b, a
	}
	point := a.Add(b.Sub(a).Mul((plane - a[axis]) / (b[axis] - a[axis])))
	point[axis] = plane
	return point
}

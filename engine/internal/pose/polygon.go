package pose

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// polygon is a convex piece of a triangle.
type polygon []corner

type corner struct {
	point   geom.Vec3
	weights geom.Vec3 // barycentric, in the triangle
}

// polygonOf returns the whole triangle with corners a, b and c.
func polygonOf(a, b, c geom.Vec3) polygon {
	return polygon{
		{point: a, weights: geom.Vec3{1, 0, 0}},
		{point: b, weights: geom.Vec3{0, 1, 0}},
		{point: c, weights: geom.Vec3{0, 0, 1}},
	}
}

// cutAlong returns all pieces into which the planes of box's faces cut p, inside the box and outside.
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

// cut returns the pieces of p below and above the plane at a coordinate along axis, or p alone
// if it lies on one side.
func (p polygon) cut(axis int, plane float64) []polygon {
	reachesBelow := slices.ContainsFunc(p, func(c corner) bool { return c.point[axis] < plane })
	reachesAbove := slices.ContainsFunc(p, func(c corner) bool { return c.point[axis] > plane })
	if !reachesBelow || !reachesAbove {
		return []polygon{p}
	}
	var below, above polygon
	for i, from := range p {
		to := p[(i+1)%len(p)]
		start, end := from.point[axis], to.point[axis]
		if start <= plane {
			below = append(below, from)
		}
		if start >= plane {
			above = append(above, from)
		}
		if min(start, end) < plane && plane < max(start, end) {
			crossing := intersect(from, to, axis, plane)
			below = append(below, crossing)
			above = append(above, crossing)
		}
	}
	return []polygon{below, above}
}

// intersect returns where the edge between a and b crosses the plane. It gives exactly the
// same point for both directions of the edge, so that no crack opens between two triangles.
func intersect(a, b corner, axis int, plane float64) corner {
	if a.point[axis] > b.point[axis] {
		a, b = b, a
	}
	// Measure from the nearer end, which keeps the most digits.
	if plane-a.point[axis] > b.point[axis]-plane {
		a, b = b, a
	}
	fraction := (plane - a.point[axis]) / (b.point[axis] - a.point[axis])
	crossing := corner{
		point:   a.point.Add(b.point.Sub(a.point).Mul(fraction)),
		weights: a.weights.Add(b.weights.Sub(a.weights).Mul(fraction)),
	}
	crossing.point[axis] = plane // exactly, whatever the rounding
	return crossing
}

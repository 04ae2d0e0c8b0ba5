package tile

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// margin is half a voxel, which covers any rounding on the device.
const margin = spirv.Lattice / 2

// Reach returns the box on the lattice that a triangle must meet to set a voxel of w.
func Reach(w pass.Window) (box geom.Box) {
	for axis := range 3 {
		box.Min[axis] = float64(w.First[axis]*spirv.Lattice - margin)
		box.Max[axis] = float64((w.Last[axis]+1)*spirv.Lattice + margin)
	}
	return box
}

// Touched is the inverse of [Reach]: it returns the voxels of within that a triangle in box may
// set, and whether there are any.
func Touched(box geom.Box, within pass.Window) (pass.Window, bool) {
	var w pass.Window
	for axis := range 3 {
		// One voxel beyond within is as good as any farther, and fits an int.
		clamp := func(units float64) int {
			voxel := math.Floor(units / spirv.Lattice)
			return int(min(max(voxel, float64(within.First[axis]-1)), float64(within.Last[axis]+1)))
		}
		w.First[axis] = clamp(box.Min[axis] - margin)
		w.Last[axis] = clamp(box.Max[axis] + margin)
	}
	return w.Within(within)
}

// holds reports whether inner lies within outer.
func holds(outer, inner geom.Box) bool { return outer.Union(inner) == outer }

// Intersection returns the box that a and b have in common, which may be empty.
func Intersection(a, b geom.Box) geom.Box {
	for axis := range 3 {
		a.Min[axis] = max(a.Min[axis], b.Min[axis])
		a.Max[axis] = min(a.Max[axis], b.Max[axis])
	}
	return a
}

// isBeside reports whether the triangle with corners a, b and c lies wholly beyond one face of box.
func isBeside(a, b, c *geom.Vec3, box *geom.Box) bool {
	for axis := range 3 {
		low, high := box.Min[axis], box.Max[axis]
		if a[axis] < low && b[axis] < low && c[axis] < low {
			return true
		}
		if a[axis] > high && b[axis] > high && c[axis] > high {
			return true
		}
	}
	return false
}

// touches reports whether the triangle with corners a, b and c may touch box. It is the
// separating axis test, without the box's own three axes: box must meet the triangle's bounds.
func touches(a, b, c geom.Vec3, box geom.Box) bool {
	centre := box.Center()
	// One more unit of the lattice keeps rounding from separating what touches.
	halfSize := box.Size().Mul(.5).Add(geom.Vec3{1, 1, 1})
	separates := func(axis geom.Vec3) bool {
		alongA := a.Sub(centre).Dot(axis)
		alongB := b.Sub(centre).Dot(axis)
		alongC := c.Sub(centre).Dot(axis)
		radius := geom.Vec3{math.Abs(axis[0]), math.Abs(axis[1]), math.Abs(axis[2])}.Dot(halfSize)
		return min(alongA, alongB, alongC) > radius || max(alongA, alongB, alongC) < -radius
	}
	for _, edge := range [3]geom.Vec3{b.Sub(a), c.Sub(b), a.Sub(c)} {
		if separates(edge.Cross(geom.Vec3{1, 0, 0})) ||
			separates(edge.Cross(geom.Vec3{0, 1, 0})) ||
			separates(edge.Cross(geom.Vec3{0, 0, 1})) {
			return false
		}
	}
	normal := b.Sub(a).Cross(c.Sub(a))
	return !separates(normal)
}

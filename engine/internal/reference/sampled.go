package reference

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// rasterSlack is how far, in voxels, a rasterizer with 4 sub-pixel bits may move an edge.
const rasterSlack = 1.0 / 16

// eachSample visits the voxels that the slicing methods may set for a triangle: where a
// column through the voxels' centres, along the axis that it faces most, crosses it. A
// voxel is not certain where a rasterizer's rounding decides.
func (s Space) eachSample(t Triangle, visit func(c volume.Coord, certain bool)) {
	corners := cornersOf(t)
	normal := normalOf(corners)
	axes := dominantAxes(normal)
	for _, axis := range axes {
		s.rasterize(corners, normal, axis, func(c volume.Coord, certain bool) {
			visit(c, certain && len(axes) == 1)
		})
	}
}

// dominantAxes returns the axes that a normal may be closest to, in float32. There is
// none for a zero normal.
func dominantAxes(normal vec) (axes []int) {
	const trustedBits = 20 // of a float32
	largest := max(abs(normal[0]), abs(normal[1]), abs(normal[2]))
	if largest == 0 {
		return nil
	}
	for axis := range 3 {
		if abs(normal[axis]) >= largest-(largest>>trustedBits) {
			axes = append(axes, axis)
		}
	}
	return axes
}

// rasterize visits the voxels in which the columns along an axis cross a triangle.
func (s Space) rasterize(corners [3]vec, normal vec, axis int, visit func(c volume.Coord, certain bool)) {
	// The points are in voxels, as u, v and a depth, and run anticlockwise.
	u, v := (axis+1)%3, (axis+2)%3
	var points [3]geom.Vec3
	box := geom.EmptyBox()
	for i, c := range corners {
		points[i] = geom.Vec3{float64(c[u]), float64(c[v]), float64(c[axis])}.Mul(1.0 / lattice)
		box = box.Extend(points[i])
	}
	if normal[axis] < 0 {
		slices.Reverse(points[:])
	}

	// The plane is given by an anchor and two slopes.
	anchor := points[0]
	gridEnd := float64(s.Grid.Dims[axis])
	if box.Min[2] == gridEnd && box.Max[2] == gridEnd {
		anchor[2] -= .5 // from the grid's far face into the last layer
	}
	slopeU := -float64(normal[u]) / float64(normal[axis])
	slopeV := -float64(normal[v]) / float64(normal[axis])
	depthSlack := rasterSlack * (math.Abs(slopeU) + math.Abs(slopeV))

	firstU := max(int(box.Min[0])-1, s.First[u])
	firstV := max(int(box.Min[1])-1, s.First[v])
	lastU := min(int(box.Max[0]), s.Last[u])
	lastV := min(int(box.Max[1]), s.Last[v])
	var c volume.Coord
	for c[v] = firstV; c[v] <= lastV; c[v]++ {
		for c[u] = firstU; c[u] <= lastU; c[u]++ {
			x, y := float64(c[u])+.5, float64(c[v])+.5
			inside := insideBy(points, x, y)
			if inside < -rasterSlack {
				continue
			}
			depth := anchor[2] + slopeU*(x-anchor[0]) + slopeV*(y-anchor[1])
			low := int(math.Floor(depth - depthSlack))
			high := int(math.Floor(depth + depthSlack))
			certain := inside > rasterSlack && low == high
			for c[axis] = max(low, s.First[axis]); c[axis] <= min(high, s.Last[axis]); c[axis]++ {
				visit(c, certain)
			}
		}
	}
}

// insideBy returns how far a point is within the nearest edge of an anticlockwise triangle.
func insideBy(points [3]geom.Vec3, x, y float64) float64 {
	nearest := math.Inf(1)
	for i, from := range points {
		edge := points[(i+1)%3].Sub(from)
		cross := edge[0]*(y-from[1]) - edge[1]*(x-from[0])
		nearest = min(nearest, cross/math.Hypot(edge[0], edge[1]))
	}
	return nearest
}

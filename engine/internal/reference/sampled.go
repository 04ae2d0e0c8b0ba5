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
	normal := corners[1].sub(corners[0]).cross(corners[2].sub(corners[0]))
	axes := dominantAxes(normal)
	for _, axis := range axes {
		s.sample(corners, normal, axis, func(c volume.Coord, certain bool) {
			visit(c, certain && len(axes) == 1)
		})
	}
}

func cornersOf(t Triangle) (corners [3]vec) {
	for i, corner := range t {
		corners[i] = vec{int64(corner[0]), int64(corner[1]), int64(corner[2])}
	}
	return corners
}

// dominantAxes returns the axes that a normal may be closest to, in float32. There is
// none for a zero normal.
func dominantAxes(normal vec) (axes []int) {
	largest := max(abs(normal[0]), abs(normal[1]), abs(normal[2]))
	for axis := range 3 {
		if largest > 0 && abs(normal[axis]) >= largest-(largest>>20) {
			axes = append(axes, axis)
		}
	}
	return axes
}

func (s Space) sample(corners [3]vec, normal vec, axis int, visit func(c volume.Coord, certain bool)) {
	u, v := (axis+1)%3, (axis+2)%3
	var points [3]geom.Vec3
	box := geom.EmptyBox()
	for i, c := range corners {
		points[i] = geom.Vec3{float64(c[u]), float64(c[v]), float64(c[axis])}.Mul(1.0 / (1 << latticeBits))
		box = box.Extend(points[i])
	}
	if normal[axis] < 0 {
		slices.Reverse(points[:])
	}
	slopeU, slopeV := -float64(normal[u])/float64(normal[axis]), -float64(normal[v])/float64(normal[axis])
	depthSlack := rasterSlack * (math.Abs(slopeU) + math.Abs(slopeV))
	if far := float64(s.Grid.Dims[axis]); box.Min[2] == far && box.Max[2] == far {
		points[0][2] -= .5
	}
	var c volume.Coord
	for c[v] = max(int(box.Min[1])-1, s.First[v]); c[v] <= min(int(box.Max[1]), s.Last[v]); c[v]++ {
		for c[u] = max(int(box.Min[0])-1, s.First[u]); c[u] <= min(int(box.Max[0]), s.Last[u]); c[u]++ {
			x, y := float64(c[u])+.5, float64(c[v])+.5
			inside := insideBy(points, x, y)
			if inside < -rasterSlack {
				continue
			}
			depth := points[0][2] + slopeU*(x-points[0][0]) + slopeV*(y-points[0][1])
			low, high := int(math.Floor(depth-depthSlack)), int(math.Floor(depth+depthSlack))
			for c[axis] = max(low, s.First[axis]); c[axis] <= min(high, s.Last[axis]); c[axis]++ {
				visit(c, inside > rasterSlack && low == high)
			}
		}
	}
}

// insideBy returns how far a point is within the nearest edge of an anticlockwise triangle.
func insideBy(points [3]geom.Vec3, x, y float64) float64 {
	nearest := math.Inf(1)
	for i, from := range points {
		edge := points[(i+1)%3].Sub(from)
		nearest = min(nearest, (edge[0]*(y-from[1])-edge[1]*(x-from[0]))/math.Hypot(edge[0], edge[1]))
	}
	return nearest
}

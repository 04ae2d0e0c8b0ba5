// Package assemble holds the last steps that the OBJ, STL and PLY readers share:
// rounding coordinates without losing a distant model, making colours linear,
// splitting vertices, and saying what a file held besides triangles.
package assemble

import (
	"errors"
	"math"
	"sync"
	"sync/atomic"

	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/geom"
)

// farFactor is the distance from the origin, in model sizes, up to which float32
// is within about a millionth of that size: 1/64 voxel at a resolution of 16384.
const farFactor = 16

// CheckVertexCount returns an error if a mesh cannot index count vertices.
func CheckVertexCount(count int) error {
	if uint64(count) > math.MaxUint32 {
		return errors.New("the file has more than 4,294,967,295 vertices: split the model")
	}
	return nil
}

// Narrow rounds points to the positions of a mesh, and returns the transform for
// its node. That is the identity, unless the triangles lie so far from the origin
// that rounding would harm them: then the positions are relative to their centre.
func Narrow(points []geom.Vec3, triangles [][3]uint32) ([][3]float32, geom.Mat4) {
	positions := make([][3]float32, len(points))
	var offset geom.Vec3
	exact := round(positions, points, offset)
	if !exact {
		offset = farOffset(usedBounds(points, triangles))
		if offset != (geom.Vec3{}) {
			round(positions, points, offset)
		}
	}
	return positions, geom.Translate(offset)
}

// round stores each point less the offset, and reports whether nothing was lost.
func round(positions [][3]float32, points []geom.Vec3, offset geom.Vec3) (exact bool) {
	var rounded atomic.Bool
	parallel.Ranges(len(points), func(start, end int) {
		lost := false
		for i := start; i < end; i++ {
			for axis := range 3 {
				wide := points[i][axis] - offset[axis]
				positions[i][axis] = float32(wide)
				lost = lost || math.Abs(float64(float32(wide))-wide) > 0
			}
		}
		if lost {
			rounded.Store(true)
		}
	})
	return !rounded.Load()
}

// usedBounds returns the bounds of the triangles that can be voxelized. A stray
// vertex at the origin must not make a distant model look large.
func usedBounds(points []geom.Vec3, triangles [][3]uint32) geom.Box {
	var mutex sync.Mutex
	bounds := geom.EmptyBox()
	parallel.Ranges(len(triangles), func(start, end int) {
		part := geom.EmptyBox()
		for _, t := range triangles[start:end] {
			a := &points[t[0]]
			b := &points[t[1]]
			c := &points[t[2]]
			if holds(&part, a) && holds(&part, b) && holds(&part, c) {
				continue
			}
			if a.IsFinite() && b.IsFinite() && c.IsFinite() {
				part = part.Extend(*a).Extend(*b).Extend(*c)
			}
		}
		mutex.Lock()
		defer mutex.Unlock()
		bounds = bounds.Union(part)
	})
	return bounds
}

func holds(b *geom.Box, p *geom.Vec3) bool {
	return b.Min[0] <= p[0] && p[0] <= b.Max[0] &&
		b.Min[1] <= p[1] && p[1] <= b.Max[1] &&
		b.Min[2] <= p[2] && p[2] <= b.Max[2]
}

// farOffset returns the centre of bounds on the axes where it is far out.
func farOffset(bounds geom.Box) geom.Vec3 {
	var offset geom.Vec3
	if bounds.IsEmpty() {
		return offset
	}
	size := bounds.Size()
	for axis, centre := range bounds.Center() {
		if math.Abs(centre) > farFactor*max(size[0], size[1], size[2]) {
			offset[axis] = centre
		}
	}
	return offset
}

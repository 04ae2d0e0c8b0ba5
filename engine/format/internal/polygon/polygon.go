// Package polygon cuts the faces of a model into triangles.
//
// A polygon of n corners always gives n-2 triangles, wound as it is. A convex
// one, planar or not, becomes a fan from its first corner, as in other tools. A
// concave one is ear-clipped in its plane, and may have holes that are joined to
// its outline by a doubled edge. One that is too bent to have a plane has no inside
// to stay in, and is a fan too. The work for each corner is bounded. A polygon
// that exceeds the bound, or that crosses itself, gets triangles that may leave
// its outline, and is counted in [Triangulator.Tangled] unless it is a quad.
package polygon

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// Fractions of a polygon's area that its triangles may cover outside it.
const (
	negligible = 1e-7 // up to this, a fan will do
	noticeable = 1e-5 // beyond this, it is more than rounded coordinates
)

// Fractions of its width by which a polygon may leave its plane, and still have one.
// Either diagonal suits a bent quad, but a fan can wreck a larger outline.
const (
	bentQuad    = 1.0 / 32
	bentPolygon = 1.0 / 3
)

// Triangulator reuses its memory from one polygon to the next, so each goroutine
// needs its own.
type Triangulator struct {
	// Position returns where the vertex with the given index is.
	Position func(index uint32) geom.Vec3

	// Tangled counts the polygons whose triangles may leave their outline.
	Tangled int

	spatial []geom.Vec3
	flat    []point
	clipper clipper
}

// Append appends to triangles those of the polygon with the given corners, which are
// three or more indices of vertices.
func (t *Triangulator) Append(triangles [][3]uint32, corners []uint32) [][3]uint32 {
	if len(corners) == 3 {
		return append(triangles, [3]uint32(corners))
	}
	area, normal := t.flatten(corners)
	if t.fanWillDo(area, normal) {
		return appendFan(triangles, corners)
	}
	if len(corners) == 4 {
		// Cut along the other diagonal, unless the quad crosses itself and neither is better.
		p := t.flat
		if turn(p[1], p[2], p[3]) < 0 || turn(p[1], p[3], p[0]) < 0 {
			return appendFan(triangles, corners)
		}
		return appendFan(triangles, []uint32{corners[1], corners[2], corners[3], corners[0]})
	}
	t.clipper.tolerance = noticeable * area
	triangles, backward := t.clipper.clip(triangles, corners, t.flat)
	if backward > t.clipper.tolerance {
		t.Tangled++
	}
	return triangles
}

// fanWillDo reports whether a fan covers the polygon that was just flattened, or the
// polygon has no inside to cover. area and normal are what flatten returned.
func (t *Triangulator) fanWillDo(area float64, normal geom.Vec3) bool {
	hasArea := area > 0 && !math.IsInf(area, 0)
	return !hasArea || overhang(t.flat) <= negligible*area || isBent(t.spatial, normal)
}

// flatten projects the corners along their mean normal into t.flat, so that they
// run counter-clockwise. It returns twice their area there, and that normal.
func (t *Triangulator) flatten(corners []uint32) (float64, geom.Vec3) {
	origin := t.Position(corners[0])
	var normal, previous geom.Vec3
	t.spatial = append(t.spatial[:0], previous)
	for _, corner := range corners[1:] {
		p := t.Position(corner).Sub(origin)
		t.spatial = append(t.spatial, p)
		normal = normal.Add(previous.Cross(p))
		previous = p
	}

	depth := 0 // the axis that is nearest to the normal
	for axis := 1; axis < 3; axis++ {
		if math.Abs(normal[axis]) > math.Abs(normal[depth]) {
			depth = axis
		}
	}
	u, v := (depth+1)%3, (depth+2)%3
	if normal[depth] < 0 {
		u, v = v, u
	}
	// A shear, unlike a rotation, leaves axis-aligned polygons exact.
	shearU := normal[u] / normal[depth]
	shearV := normal[v] / normal[depth]
	t.flat = t.flat[:0]
	for i := range t.spatial {
		p := &t.spatial[i]
		t.flat = append(t.flat, point{p[u] - shearU*p[depth], p[v] - shearV*p[depth]})
	}
	return math.Abs(normal[depth]) * (1 + shearU*shearU + shearV*shearV), normal
}

// isBent reports whether corners, which are relative to the first, stray too far from
// the plane with the given normal.
func isBent(corners []geom.Vec3, normal geom.Vec3) bool {
	var lowest, highest, width float64
	normal = normal.Normalize()
	for _, p := range corners {
		height := p.Dot(normal)
		lowest = min(lowest, height)
		highest = max(highest, height)
		width = max(width, p.Len())
	}
	if len(corners) == 4 {
		return highest-lowest > bentQuad*width
	}
	return highest-lowest > bentPolygon*width
}

// overhang returns twice the area of the backward triangles in a fan from the
// first point. Without any, the fan covers exactly the polygon.
func overhang(points []point) float64 {
	sum := 0.0
	for i := 2; i < len(points); i++ {
		if area := turn(points[0], points[i-1], points[i]); area < 0 {
			sum -= area
		}
	}
	return sum
}

func appendFan(triangles [][3]uint32, corners []uint32) [][3]uint32 {
	for i := 2; i < len(corners); i++ {
		triangles = append(triangles, [3]uint32{corners[0], corners[i-1], corners[i]})
	}
	return triangles
}

type point struct{ x, y float64 }

// turn returns twice the area of a triangle, negative if it is clockwise.
func turn(a, b, c point) float64 {
	// The conversions forbid a fused multiply-add, which would spoil exact zeros.
	return float64((b.x-a.x)*(c.y-a.y)) - float64((b.y-a.y)*(c.x-a.x))
}

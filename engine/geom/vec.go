// Package geom is the little linear algebra that scenes and grids need.
//
// The types are plain float64 arrays, and matrices are column-major, so the
// values of libraries that do the same convert with a cast. No method changes its
// receiver: each returns a new value. Coordinates are right-handed.
package geom

import "math"

// Vec3 is a point or a direction, stored as x, y, z.
type Vec3 [3]float64

// Widen returns p, a vertex as meshes store it, as a Vec3. It is exact.
func Widen(p [3]float32) Vec3 { return Vec3{float64(p[0]), float64(p[1]), float64(p[2])} }

// Narrow rounds v to float32, in which meshes store their vertices.
func (v Vec3) Narrow() [3]float32 { return [3]float32{float32(v[0]), float32(v[1]), float32(v[2])} }

// Add returns v + w.
func (v Vec3) Add(w Vec3) Vec3 { return Vec3{v[0] + w[0], v[1] + w[1], v[2] + w[2]} }

// Sub returns v - w.
func (v Vec3) Sub(w Vec3) Vec3 { return Vec3{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }

// Mul returns v times s.
func (v Vec3) Mul(s float64) Vec3 { return Vec3{v[0] * s, v[1] * s, v[2] * s} }

// Dot returns the scalar product of v and w.
func (v Vec3) Dot(w Vec3) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// Cross returns the right-handed vector product of v and w.
func (v Vec3) Cross(w Vec3) Vec3 {
	return Vec3{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// Len returns the length of v.
func (v Vec3) Len() float64 { return math.Sqrt(v.Dot(v)) }

// Normalize returns v at unit length, or the zero vector if v has no length.
func (v Vec3) Normalize() Vec3 {
	length := v.Len()
	if length == 0 {
		return Vec3{}
	}
	return v.Mul(1 / length)
}

// IsFinite reports whether no component of v is infinite or NaN.
func (v Vec3) IsFinite() bool {
	// Times 0, a finite number is 0 and any other is NaN.
	return v[0]*0+v[1]*0+v[2]*0 == 0
}

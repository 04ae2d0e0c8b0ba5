package geom

import "math"

// Quat is a rotation as a quaternion, stored as x, y, z, w. It need not be of unit
// length, and the zero Quat stands for no rotation.
type Quat [4]float64

// AxisAngle returns the right-handed rotation by radians about axis, which may have any
// length but 0.
func AxisAngle(axis Vec3, radians float64) Quat {
	sin, cos := math.Sincos(radians / 2)
	v := axis.Normalize().Mul(sin)
	return Quat{v[0], v[1], v[2], cos}
}

// Normalize returns q at unit length. The zero Quat becomes no rotation.
func (q Quat) Normalize() Quat {
	length := math.Sqrt(q.dot(q))
	if length == 0 {
		return Quat{0, 0, 0, 1}
	}
	return Quat{q[0] / length, q[1] / length, q[2] / length, q[3] / length}
}

// smallestSlerpAngle, in radians, is where Slerp turns linear, since the sines vanish.
const smallestSlerpAngle = 1e-6

// Slerp returns the rotation at fraction of the shorter way from q to r: q at 0, and r at
// 1. The result is of unit length.
func (q Quat) Slerp(r Quat, fraction float64) Quat {
	q = q.Normalize()
	r = r.Normalize()
	cos := q.dot(r)
	angle := math.Acos(min(math.Abs(cos), 1))

	qWeight := 1 - fraction
	rWeight := fraction
	if angle > smallestSlerpAngle {
		// Normalize stands in for the usual division by the angle's sine.
		qWeight = math.Sin(qWeight * angle)
		rWeight = math.Sin(rWeight * angle)
	}
	rWeight = math.Copysign(rWeight, cos) // r and -r are one rotation: take the nearer
	return Quat{
		qWeight*q[0] + rWeight*r[0],
		qWeight*q[1] + rWeight*r[1],
		qWeight*q[2] + rWeight*r[2],
		qWeight*q[3] + rWeight*r[3],
	}.Normalize()
}

func (q Quat) dot(r Quat) float64 { return q[0]*r[0] + q[1]*r[1] + q[2]*r[2] + q[3]*r[3] }

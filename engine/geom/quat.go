package geom

import "math"

// Quat is a rotation, stored as x, y, z, w.
type Quat [4]float64

// AxisAngle returns the right-handed rotation about axis by the given radians.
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

// Slerp returns the rotation a fraction of the shorter way from q to r.
func (q Quat) Slerp(r Quat, fraction float64) Quat {
	q, r = q.Normalize(), r.Normalize()
	cos := q.dot(r)
	from, to := 1-fraction, fraction
	if angle := math.Acos(min(math.Abs(cos), 1)); angle > 1e-6 {
		from, to = math.Sin(from*angle), math.Sin(to*angle)
	}
	to = math.Copysign(to, cos)
	return Quat{from*q[0] + to*r[0], from*q[1] + to*r[1], from*q[2] + to*r[2], from*q[3] + to*r[3]}.Normalize()
}

func (q Quat) dot(r Quat) float64 { return q[0]*r[0] + q[1]*r[1] + q[2]*r[2] + q[3]*r[3] }

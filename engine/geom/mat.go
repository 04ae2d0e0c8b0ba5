package geom

// Mat4 is an affine transform of column vectors. Row r of column c is at index 4*c + r,
// so the translation is at 12, 13 and 14. The zero Mat4 is not [Identity].
type Mat4 [16]float64

// Identity returns the transform that changes nothing.
func Identity() Mat4 { return Scale(Vec3{1, 1, 1}) }

// Translate returns the transform that moves by offset.
func Translate(offset Vec3) Mat4 {
	return Mat4{
		1, 0, 0, 0,
		0, 1, 0, 0,
		0, 0, 1, 0,
		offset[0], offset[1], offset[2], 1,
	}
}

// Scale returns the transform that stretches x, y and z by factors, about the origin.
func Scale(factors Vec3) Mat4 {
	return Mat4{
		factors[0], 0, 0, 0,
		0, factors[1], 0, 0,
		0, 0, factors[2], 0,
		0, 0, 0, 1,
	}
}

// Rotate returns the transform that turns by q about the origin. It normalizes q first.
func Rotate(q Quat) Mat4 {
	q = q.Normalize()
	x, y, z, w := q[0], q[1], q[2], q[3]
	return Mat4{
		1 - 2*(y*y+z*z), 2 * (x*y + z*w), 2 * (x*z - y*w), 0,
		2 * (x*y - z*w), 1 - 2*(x*x+z*z), 2 * (y*z + x*w), 0,
		2 * (x*z + y*w), 2 * (y*z - x*w), 1 - 2*(x*x+y*y), 0,
		0, 0, 0, 1,
	}
}

// Compose returns the transform that applies scale, then rotation, then translation.
func Compose(translation Vec3, rotation Quat, scale Vec3) Mat4 {
	m := Rotate(rotation)
	for c := range 3 {
		for r := range 3 {
			m[4*c+r] *= scale[c]
		}
		m[12+c] = translation[c]
	}
	return m
}

// Mul returns the transform that applies n first and then m.
func (m Mat4) Mul(n Mat4) Mat4 {
	var product Mat4
	for c := range 4 {
		for r := range 4 {
			product[4*c+r] = m[r]*n[4*c] + m[4+r]*n[4*c+1] + m[8+r]*n[4*c+2] + m[12+r]*n[4*c+3]
		}
	}
	return product
}

// Column returns the first three rows of column c, from 0 to 3. Columns 0 to 2 are where
// m takes the axes, and column 3 is the translation.
func (m Mat4) Column(c int) Vec3 { return Vec3{m[4*c], m[4*c+1], m[4*c+2]} }

// Point returns where m takes the point p.
func (m Mat4) Point(p Vec3) Vec3 {
	return Vec3{
		m[0]*p[0] + m[4]*p[1] + m[8]*p[2] + m[12],
		m[1]*p[0] + m[5]*p[1] + m[9]*p[2] + m[13],
		m[2]*p[0] + m[6]*p[1] + m[10]*p[2] + m[14],
	}
}

// Direction returns where m takes the direction d: translation does not apply, and the
// result is not normalized.
func (m Mat4) Direction(d Vec3) Vec3 {
	return Vec3{
		m[0]*d[0] + m[4]*d[1] + m[8]*d[2],
		m[1]*d[0] + m[5]*d[1] + m[9]*d[2],
		m[2]*d[0] + m[6]*d[1] + m[10]*d[2],
	}
}

// Det returns the factor by which m changes volumes. It is negative if m mirrors.
func (m Mat4) Det() float64 { return m.Column(0).Dot(m.Column(1).Cross(m.Column(2))) }

// IsFinite reports whether no element of m is infinite or NaN.
func (m Mat4) IsFinite() bool {
	sum := 0.0
	for _, element := range m {
		sum += element * 0 // 0 for a finite element, and NaN for any other
	}
	return sum == 0
}

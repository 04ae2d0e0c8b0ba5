package pose

import "github.com/voxkiln/voxkiln/engine/geom"

// translation is the index in a [geom.Mat4] at which its last column starts.
const translation = 12

// noCofactors is a transform that takes every vector to zero.
var noCofactors = geom.Mat4{15: 1}

// Cofactors returns the cofactor matrix of m's linear part. Where m transforms a triangle,
// the result transforms the cross product of its edges, which is its normal times twice its area.
func Cofactors(m geom.Mat4) geom.Mat4 {
	cofactors := noCofactors
	for c := range 3 {
		column := m.Column((c + 1) % 3).Cross(m.Column((c + 2) % 3))
		copy(cofactors[4*c:], column[:])
	}
	return cofactors
}

// normalMatrix returns the transform of normals that goes with m. It does not keep their length.
func normalMatrix(m geom.Mat4) geom.Mat4 {
	// Cofactors grow with the square of m's scale, which could overflow a shader's floats.
	m = uniformScale(1 / longestColumn(m)).Mul(m)
	if m.Det() < 0 {
		// The cofactors of a mirror would turn the normals inward.
		return uniformScale(-1).Mul(Cofactors(m))
	}
	return Cofactors(m)
}

// keepsArea reports whether some triangle still has an area after m.
func keepsArea(m geom.Mat4) bool { return Cofactors(m) != noCofactors }

// keepsAxes reports whether m takes axis-aligned boxes to axis-aligned boxes, because no row
// of it mixes two axes.
func keepsAxes(m geom.Mat4) bool {
	for row := range 3 {
		x, y, z := m[row] != 0, m[4+row] != 0, m[8+row] != 0
		if (x && y) || (y && z) || (z && x) {
			return false
		}
	}
	return true
}

// longestColumn returns the most that m stretches a vector along one of the three axes.
func longestColumn(m geom.Mat4) float64 {
	return max(m.Column(0).Len(), m.Column(1).Len(), m.Column(2).Len())
}

func uniformScale(factor float64) geom.Mat4 { return geom.Scale(geom.Vec3{factor, factor, factor}) }

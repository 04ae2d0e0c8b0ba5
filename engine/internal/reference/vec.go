package reference

import (
	"cmp"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// vec is a point or a direction in whole numbers, so that every test on it is exact.
type vec [3]int64

func cornersOf(t Triangle) (corners [3]vec) {
	for i, corner := range t {
		corners[i] = vec{int64(corner[0]), int64(corner[1]), int64(corner[2])}
	}
	return corners
}

// normalOf returns the normal of a triangle, twice as long as its area.
func normalOf(corners [3]vec) vec {
	return corners[1].sub(corners[0]).cross(corners[2].sub(corners[0]))
}

func (v vec) sub(w vec) vec { return vec{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }
func (v vec) negated() vec  { return vec{}.sub(v) }

func (v vec) float() geom.Vec3 { return geom.Vec3{float64(v[0]), float64(v[1]), float64(v[2])} }

func (v vec) cross(w vec) vec {
	return vec{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// dotSign returns the sign of v·w, which may need up to 128 bits.
func (v vec) dotSign(w vec) int {
	var high, low uint64
	for axis := range 3 {
		productHigh, productLow := signedProduct(v[axis], w[axis])
		var carry uint64
		low, carry = bits.Add64(low, productLow, 0)
		high += productHigh + carry
	}
	return cmp.Or(cmp.Compare(int64(high), 0), cmp.Compare(low, 0))
}

// signedProduct returns a times b in 128 bits, in two's complement.
func signedProduct(a, b int64) (high, low uint64) {
	high, low = bits.Mul64(uint64(a), uint64(b))

	// As an unsigned number, a negative factor is 2^64 too large, which adds the other factor to
	// the high word. A shift by 63 gives all ones for a negative number, and otherwise 0.
	excessOfA := (a >> 63) & b
	excessOfB := (b >> 63) & a
	return high - uint64(excessOfA) - uint64(excessOfB), low
}

// leadingSign returns the sign of v·(ε, ε², ε³), which is that of its first component that is not 0.
func (v vec) leadingSign() int { return cmp.Compare(cmp.Or(v[0], v[1], v[2]), 0) }

func abs(x int64) int64  { return max(x, -x) }
func sign(x int64) int64 { return int64(cmp.Compare(x, 0)) }

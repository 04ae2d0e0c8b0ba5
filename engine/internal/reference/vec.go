package reference

import (
	"cmp"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/geom"
)

type vec [3]int64

func (v vec) sub(w vec) vec { return vec{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }
func (v vec) negated() vec  { return vec{}.sub(v) }

func (v vec) float() geom.Vec3 { return geom.Vec3{float64(v[0]), float64(v[1]), float64(v[2])} }

func (v vec) cross(w vec) vec {
	return vec{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// dotSign returns the sign of v·w, which may need up to 128 bits.
func (v vec) dotSign(w vec) int {
	var high, low uint64
	for a := range 3 {
		h, l := bits.Mul64(uint64(v[a]), uint64(w[a]))
		h -= uint64(v[a]>>63&w[a]) + uint64(w[a]>>63&v[a])
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high += h + carry
	}
	return cmp.Or(cmp.Compare(int64(high), 0), cmp.Compare(low, 0))
}

// leadingSign returns the sign of v·(ε, ε², ε³).
func (v vec) leadingSign() int { return cmp.Compare(cmp.Or(v[0], v[1], v[2]), 0) }

func abs(x int64) int64  { return max(x, -x) }
func sign(x int64) int64 { return int64(cmp.Compare(x, 0)) }

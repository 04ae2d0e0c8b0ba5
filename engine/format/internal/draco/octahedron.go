package draco

import (
	"cmp"
	"math"
	"math/bits"
)

// octahedron maps directions to a square of integers. The half with positive x is
// a diamond in the middle, and the other half is unfolded into the corners.
// Coordinates are stored from 0 to twice the radius.
type octahedron struct{ radius int32 }

// spot is a place in the square, measured from its middle.
type spot struct{ s, t int32 }

func octahedronOf(bits int) octahedron { return octahedron{radius: (1 << (bits - 1)) - 1} }

func readOctahedron(s *stream) octahedron {
	count := bits.Len32(s.uint(4)) // of the highest value
	s.uint(4)                      // the radius, which follows from it
	if count < 2 || count > maxQuantizationBits {
		s.damaged("its normals have an impossible precision")
		count = 2
	}
	return octahedronOf(count)
}

// store writes p to pair as stored coordinates.
func (o octahedron) store(p spot, pair []int32) {
	pair[0] = p.s + o.radius
	pair[1] = p.t + o.radius
}

// correct is a transform. Corrections are made as if the guess lay in the
// diamond's lower left quarter, so that they look alike for all directions.
func (o octahedron) correct(guess, correction []int32) {
	p := spot{guess[0] - o.radius, guess[1] - o.radius}
	outside := abs(p.s)+abs(p.t) > o.radius
	if outside {
		p = o.mirror(p)
	}
	turns := 0
	for ; turns < 3 && p != (spot{}) && (p.s >= 0 || p.t > 0); turns++ {
		p = spot{p.t, -p.s}
	}
	p = spot{o.wrap(p.s + correction[0]), o.wrap(p.t + correction[1])}
	for range turns {
		p = spot{-p.t, p.s}
	}
	if outside {
		p = o.mirror(p)
	}
	o.store(p, correction)
}

// mirror reflects a spot in the nearest side of the diamond.
func (o octahedron) mirror(p spot) spot {
	// A coordinate that is 0 takes the sign of the other.
	return spot{
		s: signed(o.radius-abs(p.t), cmp.Or(p.s, p.t)),
		t: signed(o.radius-abs(p.s), cmp.Or(p.t, p.s)),
	}
}

func (o octahedron) wrap(v int32) int32 {
	if abs(v) > o.radius {
		return v - signed(2*o.radius+1, v)
	}
	return v
}

// project returns the point of the octahedron that lies in a direction.
func (o octahedron) project(v vector) vector {
	radius := int64(o.radius)
	length := v.manhattan()
	if length == 0 {
		return vector{x: radius}
	}
	p := v.scaled(radius, length)
	p.z = signed(radius-abs(p.x)-abs(p.y), v.z)
	return p
}

// flatten returns the spot of a point of the octahedron.
func (o octahedron) flatten(v vector) spot {
	p := spot{int32(v.y), int32(v.z)}
	r := o.radius
	if v.x < 0 {
		p = spot{signed(r-abs(p.t), p.s), signed(r-abs(p.s), p.t)}
	}
	// A direction on the square's border has several spots. Pick the one that the encoder does.
	switch {
	case abs(p.s) == r && abs(p.t) == r:
		return spot{r, r}
	case abs(p.s) == r:
		p.t = signed(abs(p.t), p.s)
	case abs(p.t) == r:
		p.s = signed(abs(p.s), p.t)
	}
	return p
}

// unitVector returns the direction of stored coordinates. Its conversions forbid
// fused multiply-adds, which would round differently.
func (o octahedron) unitVector(s, t int32) [3]float32 {
	step := 1 / float32(o.radius)
	y := float32(float32(s)*step) - 1
	z := float32(float32(t)*step) - 1
	x := 1 - abs(y) - abs(z)
	if x < 0 {
		y += signed(x, y)
		z += signed(x, z)
	}
	scale := 1 / float32(math.Sqrt(float64(float32(x*x)+float32(y*y)+float32(z*z))))
	return [3]float32{x * scale, y * scale, z * scale}
}

// signed returns v, negated if like is negative.
func signed[T int32 | int64 | float32](v, like T) T {
	if like < 0 {
		return -v
	}
	return v
}

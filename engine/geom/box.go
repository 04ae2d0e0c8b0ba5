package geom

import "math"

// Box is an axis-aligned box, its faces included. The zero Box is not empty: it holds
// the origin. Start from [EmptyBox] to collect points.
type Box struct {
	Min, Max Vec3 // its least and its greatest corner
}

// EmptyBox returns the box that holds no point, to be grown with [Box.Extend].
func EmptyBox() Box {
	inf := math.Inf(1)
	return Box{Min: Vec3{inf, inf, inf}, Max: Vec3{-inf, -inf, -inf}}
}

// IsEmpty reports whether b holds no point: on some axis, Min is above Max or one is NaN.
func (b Box) IsEmpty() bool {
	return !(b.Min[0] <= b.Max[0] && b.Min[1] <= b.Max[1] && b.Min[2] <= b.Max[2])
}

// Extend returns the smallest box that holds b and p.
func (b Box) Extend(p Vec3) Box { return b.Union(Box{Min: p, Max: p}) }

// Union returns the smallest box that holds b and c. Either may be [EmptyBox].
func (b Box) Union(c Box) Box {
	for axis := range 3 {
		b.Min[axis] = min(b.Min[axis], c.Min[axis])
		b.Max[axis] = max(b.Max[axis], c.Max[axis])
	}
	return b
}

// Size returns the lengths of the sides of b, which must not be empty.
func (b Box) Size() Vec3 { return b.Max.Sub(b.Min) }

// Center returns the middle of b, which must not be empty.
func (b Box) Center() Vec3 { return b.Min.Mul(.5).Add(b.Max.Mul(.5)) }

// Transform returns the smallest box that holds the corners of b moved by m. An empty b
// gives [EmptyBox].
func (b Box) Transform(m Mat4) Box {
	moved := EmptyBox()
	if b.IsEmpty() {
		return moved
	}

	// Each term of a coordinate is least at one end of its axis, whatever the other terms are.
	for row := range 3 {
		low, high := 0.0, 0.0
		for axis := range 3 {
			atMin := m[4*axis+row] * b.Min[axis]
			atMax := m[4*axis+row] * b.Max[axis]
			low += min(atMin, atMax)
			high += max(atMin, atMax)
		}
		moved.Min[row] = low + m[12+row]
		moved.Max[row] = high + m[12+row]
	}
	return moved
}

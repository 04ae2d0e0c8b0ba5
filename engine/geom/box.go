package geom

import "math"

// Box is the axis-aligned box from Min to Max, its faces included.
type Box struct{ Min, Max Vec3 }

// EmptyBox returns the box that holds no point, to be grown with [Box.Extend].
func EmptyBox() Box {
	inf := math.Inf(1)
	return Box{Vec3{inf, inf, inf}, Vec3{-inf, -inf, -inf}}
}

// IsEmpty reports whether b holds no point.
func (b Box) IsEmpty() bool {
	return !(b.Min[0] <= b.Max[0] && b.Min[1] <= b.Max[1] && b.Min[2] <= b.Max[2])
}

// Extend returns the smallest box that holds b and p.
func (b Box) Extend(p Vec3) Box { return b.Union(Box{p, p}) }

// Union returns the smallest box that holds b and c.
func (b Box) Union(c Box) Box {
	for a := range 3 {
		b.Min[a], b.Max[a] = min(b.Min[a], c.Min[a]), max(b.Max[a], c.Max[a])
	}
	return b
}

// Size returns the lengths of the sides of b.
func (b Box) Size() Vec3 { return b.Max.Sub(b.Min) }

// Center returns the middle of b.
func (b Box) Center() Vec3 { return b.Min.Mul(.5).Add(b.Max.Mul(.5)) }

// Transform returns the smallest box that holds the corners of b moved by m.
func (b Box) Transform(m Mat4) Box {
	moved := EmptyBox()
	if b.IsEmpty() {
		return moved
	}
	for corner := range 8 {
		p := b.Min
		for a := range 3 {
			if corner>>a&1 == 1 {
				p[a] = b.Max[a]
			}
		}
		moved = moved.Extend(m.Point(p))
	}
	return moved
}

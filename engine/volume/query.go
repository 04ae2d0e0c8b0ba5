package volume

import (
	"math"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// HasPoint reports whether a point of the world lies in a set voxel.
func (v *Volume) HasPoint(p geom.Vec3) bool { return v.HasBox(geom.Box{Min: p, Max: p}) }

// HasBox reports whether any point of a box in the world lies in a set voxel.
func (v *Volume) HasBox(box geom.Box) bool {
	first, last, meets := v.grid.Span(box)
	return meets && v.count > 0 && v.hasAny(v.root, first, last)
}

func (v *Volume) hasAny(p place, first, last Coord) bool {
	side, inBox := p.cellSide(), allBits
	for a := range 3 {
		for i := range 4 {
			if start := p.corner[a] + i*side; start > last[a] || start+side <= first[a] {
				inBox &^= firstLayer[a] << (i << (2 * a))
			}
		}
	}
	if p.level == 0 {
		return v.bricks[p.index]&inBox != 0
	}
	n := v.node(p)
	for cells := n.children & inBox; cells != 0 && n.full&inBox == 0; cells &= cells - 1 {
		if v.hasAny(v.child(p, bits.TrailingZeros64(cells)), first, last) {
			return true
		}
	}
	return n.full&inBox != 0
}

// Ray is a half line in the world.
type Ray struct {
	Origin, Direction geom.Vec3 // the direction may have any length but 0

	// MaxDistance, unless 0, is where the ray ends.
	MaxDistance float64
}

// Hit is where a ray first meets a set voxel.
type Hit struct {
	Found    bool
	Voxel    Coord
	Distance float64 // from the ray's origin, in the world's units
	Normal   [3]int  // of the face through which it enters; zero if it starts inside
}

// Cast returns a ray's first hit.
func (v *Volume) Cast(ray Ray) Hit {
	origin, direction := v.grid.Local(ray.Origin), unit(ray.Direction)
	t, end, axis := v.grid.clip(origin, direction)
	if ray.MaxDistance != 0 {
		end = min(end, ray.MaxDistance/v.grid.VoxelSize)
	}
	if !(t <= end) || v.count == 0 {
		return Hit{}
	}
	var c Coord
	for a := range 3 {
		c[a] = min(max(int(origin[a]+t*direction[a]), 0), v.grid.Dims[a]-1)
	}
	for t <= end && v.grid.Contains(c) {
		p, cell, set := v.find(c)
		if set {
			hit := Hit{Found: true, Voxel: c, Distance: t * v.grid.VoxelSize}
			if axis >= 0 {
				hit.Normal[axis] = -int(math.Copysign(1, direction[axis]))
			}
			return hit
		}
		side := p.cellSide()
		if cell < 0 {
			side *= 4
		}
		t, axis = leave(&c, side, origin, direction)
	}
	return Hit{}
}

// unit scales a direction first, as its squares might overflow or vanish.
func unit(d geom.Vec3) geom.Vec3 {
	_, exponent := math.Frexp(max(math.Abs(d[0]), math.Abs(d[1]), math.Abs(d[2])))
	return geom.Vec3{math.Ldexp(d[0], -exponent), math.Ldexp(d[1], -exponent), math.Ldexp(d[2], -exponent)}.Normalize()
}

// leave moves c to the first voxel on a ray beyond its aligned cube, and returns
// how far that is and along which axis it steps.
func leave(c *Coord, side int, origin, direction geom.Vec3) (t float64, axis int) {
	t = math.Inf(1)
	for a := range 3 {
		face := c[a] &^ (side - 1)
		if direction[a] > 0 {
			face += side
		}
		if at := (float64(face) - origin[a]) / direction[a]; direction[a] != 0 && at < t {
			t, axis = at, a
		}
	}
	for a := range 3 {
		// Never back, whatever the rounding, so that the walk ends.
		low, high, at := c[a]&^(side-1), c[a]|(side-1), int(math.Floor(origin[a]+t*direction[a]))
		switch {
		case a == axis && direction[a] > 0:
			c[a] = high + 1
		case a == axis:
			c[a] = low - 1
		case direction[a] > 0:
			c[a] = min(max(at, c[a]), high)
		default:
			c[a] = max(min(at, c[a]), low)
		}
	}
	return max(t, 0), axis
}

// clip returns the part of a ray, in voxels, that lies in the grid, and the axis
// across which it enters, or -1.
func (g Grid) clip(origin, direction geom.Vec3) (start, end float64, axis int) {
	start, end, axis = 0, math.Inf(1), -1
	if !origin.IsFinite() || !direction.IsFinite() || direction == (geom.Vec3{}) {
		return 1, 0, -1
	}
	for a := range 3 {
		if direction[a] == 0 {
			if origin[a] < 0 || origin[a] >= float64(g.Dims[a]) {
				return 1, 0, -1
			}
			continue
		}
		low, high := -origin[a]/direction[a], (float64(g.Dims[a])-origin[a])/direction[a]
		if end = min(end, max(low, high)); min(low, high) > start {
			start, axis = min(low, high), a
		}
	}
	return start, end, axis
}

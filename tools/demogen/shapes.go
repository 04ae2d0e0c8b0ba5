package main

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
)

type (
	vec  = geom.Vec3
	flat = [2]float64
)

// rgb is a colour in sRGB, as 0xRRGGBB.
type rgb uint32

// shape is a closed surface, counter-clockwise from outside. Its methods return copies.
type shape struct {
	points    []vec
	uvs       []flat
	triangles [][3]int
	colour    rgb
	material  material
}

// lathe turns a profile of (radius, height) about y. The profile runs up the outside,
// and either starts and ends on the axis or is a loop.
func lathe(sides int, profile ...flat) (s shape) {
	along := 0.0 // the length of the profile so far
	for i, p := range profile {
		radius, height := p[0], p[1]
		if i > 0 {
			along += math.Hypot(radius-profile[i-1][0], height-profile[i-1][1])
		}
		for side := range sides + 1 {
			sine, cosine := math.Sincos(2 * math.Pi * float64(side%sides) / float64(sides))
			at := len(s.points)
			s.points = append(s.points, vec{radius * sine, height, radius * cosine})
			s.uvs = append(s.uvs, flat{float64(side) / float64(sides), along})
			if i == 0 || side == 0 {
				continue
			}
			// A quad back to the last side and the last ring. On the axis, half of it has no area.
			below := at - sides - 1
			if profile[i-1][0] > 0 {
				s.triangles = append(s.triangles, [3]int{below - 1, below, at})
			}
			if radius > 0 {
				s.triangles = append(s.triangles, [3]int{below - 1, at, at - 1})
			}
		}
	}
	return s
}

func cylinder(sides int, radius, height float64) shape {
	return lathe(sides, flat{0, 0}, flat{radius, 0}, flat{radius, height}, flat{0, height})
}

func cone(sides int, radius, height float64) shape {
	return lathe(sides, flat{0, 0}, flat{radius, 0}, flat{0, height})
}

func ring(sides int, inner, outer, height float64) shape {
	return lathe(sides, flat{inner, 0}, flat{outer, 0}, flat{outer, height}, flat{inner, height}, flat{inner, 0})
}

func ball(sides int, radius float64) shape {
	profile := []flat{{0, -radius}}
	for i := 1; i < sides/2; i++ {
		sine, cosine := math.Sincos(math.Pi * float64(i) / float64(sides/2))
		profile = append(profile, flat{radius * sine, -radius * cosine})
	}
	return lathe(sides, append(profile, flat{0, radius})...)
}

// prism draws a convex, counter-clockwise outline in x and y out along z, from 0.
func prism(depth float64, outline ...flat) (s shape) {
	for i, p := range outline {
		s.points = append(s.points, vec{p[0], p[1], 0}, vec{p[0], p[1], depth})
		s.uvs = append(s.uvs, p, p)
		this := 2 * i
		next := 2 * ((i + 1) % len(outline))
		s.triangles = append(s.triangles, [3]int{this, next, next + 1}, [3]int{this, next + 1, this + 1})
		if i > 0 && next > 0 { // the two ends, as fans
			s.triangles = append(s.triangles, [3]int{0, next, this}, [3]int{1, this + 1, next + 1})
		}
	}
	return s
}

// box stands on the origin.
func box(x, y, z float64) shape {
	return prism(z, flat{-x / 2, 0}, flat{x / 2, 0}, flat{x / 2, y}, flat{-x / 2, y}).at(0, 0, -z/2)
}

// slab is a box with rounded upright edges.
func slab(x, y, z, radius float64) shape {
	const steps = 6
	var outline []flat
	for corner, sign := range []flat{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}} {
		for step := range steps + 1 {
			sine, cosine := math.Sincos(math.Pi / 2 * (float64(corner) + float64(step)/steps))
			outline = append(outline, flat{sign[0]*(x/2-radius) + radius*cosine, sign[1]*(z/2-radius) + radius*sine})
		}
	}
	return prism(y, outline...).turned(xAxis, -90)
}

var xAxis, yAxis, zAxis = vec{1, 0, 0}, vec{0, 1, 0}, vec{0, 0, 1}

func rotation(axis vec, degrees float64) geom.Quat { return geom.AxisAngle(axis, degrees*math.Pi/180) }

func (s shape) moved(m geom.Mat4) shape {
	s.points = slices.Clone(s.points)
	for i, p := range s.points {
		s.points[i] = m.Point(p)
	}
	return s
}

func (s shape) at(x, y, z float64) shape     { return s.moved(geom.Translate(vec{x, y, z})) }
func (s shape) scaled(x, y, z float64) shape { return s.moved(geom.Scale(vec{x, y, z})) }

func (s shape) turned(axis vec, degrees float64) shape {
	return s.moved(geom.Rotate(rotation(axis, degrees)))
}

// in paints the shape.
func (s shape) in(colour rgb) shape {
	s.colour = colour
	return s
}

// of makes the shape white, of material m, and scales its texture coordinates by u and v.
func (s shape) of(m material, u, v float64) shape {
	s.material = m
	s.colour = 0xffffff
	s.uvs = slices.Clone(s.uvs)
	for i, uv := range s.uvs {
		s.uvs[i] = flat{uv[0] * u, uv[1] * v}
	}
	return s
}

// noise returns a number from 0 up to 1 that depends on the keys alone.
func noise(keys ...int) float64 {
	hash := uint32(0x2545f491)
	for _, key := range keys {
		hash = (hash ^ uint32(key)) * 0x9e3779b1
		hash = (hash ^ (hash >> 15)) * 0x85ebca6b
		hash ^= hash >> 13
	}
	return float64(hash>>20) / (1 << 12)
}

// pick chooses one of colours by the noise of keys.
func pick(colours []rgb, keys ...int) rgb { return colours[int(noise(keys...)*float64(len(colours)))] }

package render

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
)

// sunRadius is the sun's apparent one, in radians. It softens the shadows.
const sunRadius = 0.025

// Camera is in voxels, from the grid's origin.
type Camera struct {
	Eye                geom.Vec3
	Right, Up, Forward geom.Vec3 // of unit length
	Sky                geom.Vec3 // the scene's up

	// HalfHeight is that of the picture: at a distance of 1, or anywhere if orthographic.
	HalfHeight   float64
	Orthographic bool
}

// Cut takes away the voxels on one side of a plane. The zero Cut takes none.
type Cut struct {
	Normal [3]int  // along an axis, towards that side
	At     float64 // from 0 at the grid's origin to 1 at its far side
}

// shotOf returns what all samples of a picture share.
func shotOf(s *Subject, o Options) spirv.Shot {
	size := geom.Vec3{float64(s.Grid.Dims[0]), float64(s.Grid.Dims[1]), float64(s.Grid.Dims[2])}
	c, sky := o.Camera, nearestAxis(o.Camera.Sky)
	if c.Orthographic { // it sees all of the grid, from just outside
		c.Eye = c.Eye.Add(c.Forward.Mul(size.Mul(0.5).Sub(c.Eye).Dot(c.Forward) - size.Len()))
	}
	shot := spirv.Shot{
		Eye: c.Eye.Narrow(), Right: c.Right.Narrow(), Up: c.Up.Narrow(), Forward: c.Forward.Narrow(),
		Far:   float32(c.Eye.Sub(size.Mul(0.5)).Len() + size.Len()),
		Pixel: float32(2 * c.HalfHeight / float64(o.Height)), Orthographic: pass.Bit(c.Orthographic),
		High: size.Narrow(), Longest: float32(slices.Max(size[:])), Sky: sky.Narrow(), Ground: float32(min(sky.Dot(size), 0)),
		OutlineLevel: int32(s.Tree.Depth() - o.TreeDepth), RowWords: uint32(s.Layout.RowBytes() / 4),
		Size: [2]int32{int32(o.Width), int32(o.Height)},
	}
	for axis, sign := range o.Cut.Normal {
		if sign == 0 {
			continue
		}
		layer := float32(math.Round(o.Cut.At * size[axis]))
		if shot.CutNormal[axis], shot.CutHeight = float32(sign), float32(sign)*layer; sign > 0 {
			shot.High[axis] = layer
		} else {
			shot.Low[axis] = layer
		}
	}
	return shot
}

// usualDepth returns the deepest level of a tree whose outlines are still few enough to read.
func usualDepth(shape tree.Shape, parts Parts) int {
	depth, across := 1, 24
	if parts == Tree { // they hide nothing
		across = 64
	}
	for depth < shape.Depth() && across*shape.Side(shape.Depth()-depth-1) >= slices.Max(shape.Dims[:]) {
		depth++
	}
	return depth
}

func nearestAxis(v geom.Vec3) (axis geom.Vec3) {
	sizes := []float64{math.Abs(v[0]), math.Abs(v[1]), math.Abs(v[2])}
	largest := slices.Index(sizes, slices.Max(sizes))
	axis[largest] = math.Copysign(1, v[largest])
	return axis
}

// aim moves the shot to a sample's place in the pixel, and on the sun. The first is
// in the middle of both, and any number of them is spread evenly.
func aim(shot *spirv.Shot, c Camera, sample int) {
	spread := func(step float64) float64 { return math.Mod(0.5+step*float64(sample), 1) - 0.5 }
	shot.SampleIndex, shot.Jitter = uint32(sample), [2]float32{float32(spread(0.7548776662)), float32(spread(0.5698402910))}

	// The sun stands over the camera's left shoulder, so that every side looks its best.
	sky := nearestAxis(c.Sky)
	behind := c.Right.Cross(sky).Normalize()
	sun := sky.Mul(0.8).Add(behind.Mul(0.25)).Sub(c.Right.Mul(0.54)).Normalize()
	side := sun.Cross(sky).Normalize()
	sine, cosine := math.Sincos(2 * math.Pi * spread(0.3819660113))
	radius := sunRadius * math.Sqrt(2*math.Abs(spread(0.2928932188)))
	shot.Sun = sun.Add(side.Mul(radius * cosine)).Add(sun.Cross(side).Mul(radius * sine)).Normalize().Narrow()
}

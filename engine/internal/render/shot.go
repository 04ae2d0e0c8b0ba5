package render

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
)

// sunRadius is the apparent radius of the sun, in radians. It softens the shadows.
const sunRadius = 0.025

// Camera is where a picture is taken from. Its lengths are in voxels, from the grid's origin.
type Camera struct {
	Eye                geom.Vec3
	Right, Up, Forward geom.Vec3 // of unit length
	Sky                geom.Vec3 // the scene's up

	Floor    geom.Vec3 // a point of the floor
	SunRight geom.Vec3 // the Right of the camera that the sun is placed for

	// HalfHeight is half the picture's height: at a distance of 1, or anywhere if orthographic.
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
	centre := size.Mul(0.5)
	diagonal := size.Len()
	c := o.Camera
	if c.Orthographic {
		// Move the eye to just outside the grid, so that it sees all of it.
		toCentre := centre.Sub(c.Eye).Dot(c.Forward)
		c.Eye = c.Eye.Add(c.Forward.Mul(toCentre - diagonal))
	}
	sky := nearestAxis(c.Sky)
	shot := spirv.Shot{
		Eye:          c.Eye.Narrow(),
		Right:        c.Right.Narrow(),
		Up:           c.Up.Narrow(),
		Forward:      c.Forward.Narrow(),
		Far:          float32(c.Eye.Sub(centre).Len() + diagonal),
		Pixel:        float32(2 * c.HalfHeight / float64(o.Height)),
		Orthographic: pass.Bit(c.Orthographic),
		High:         size.Narrow(),
		Longest:      float32(slices.Max(size[:])),
		Sky:          sky.Narrow(),
		Ground:       float32(sky.Dot(c.Floor)),
		OutlineLevel: int32(s.Tree.Depth() - o.TreeDepth),
		RowWords:     uint32(s.Layout.RowBytes() / wordBytes),
		Size:         [2]int32{int32(o.Width), int32(o.Height)},
	}
	o.Cut.apply(&shot, size)
	return shot
}

// apply takes the cut out of a shot's box. size is the grid's, in voxels.
func (c Cut) apply(shot *spirv.Shot, size geom.Vec3) {
	for axis, sign := range c.Normal {
		if sign == 0 {
			continue
		}
		plane := float32(math.Round(c.At * size[axis])) // between two layers of voxels
		shot.CutNormal[axis] = float32(sign)
		shot.CutHeight = float32(sign) * plane
		if sign > 0 {
			shot.High[axis] = plane
		} else {
			shot.Low[axis] = plane
		}
	}
}

// usualDepth returns the deepest level of a tree whose outlines are still few enough to read.
func usualDepth(shape tree.Shape, parts Parts) int {
	mostNodesAcross := 24
	if parts == Tree { // then the outlines have nothing to hide
		mostNodesAcross = 64
	}
	longest := slices.Max(shape.Dims[:])
	depth := 1
	for depth < shape.Depth() {
		nextSide := shape.Side(shape.Depth() - depth - 1)
		if mostNodesAcross*nextSide < longest {
			break
		}
		depth++
	}
	return depth
}

// nearestAxis returns the unit vector along an axis that is closest to v.
func nearestAxis(v geom.Vec3) (axis geom.Vec3) {
	sizes := []float64{math.Abs(v[0]), math.Abs(v[1]), math.Abs(v[2])}
	largest := slices.Index(sizes, slices.Max(sizes))
	axis[largest] = math.Copysign(1, v[largest])
	return axis
}

// The steps of four low-discrepancy sequences. Each is irrational, so that its multiples never repeat.
const (
	jitterStepX   = 0.7548776662 // with the next, the R2 sequence
	jitterStepY   = 0.5698402910
	sunAngleStep  = 0.3819660113 // the golden angle, in turns
	sunRadiusStep = 0.2928932188 // 1 - 1/√2
)

// spread returns a sample's number from -0.5 to 0.5 in the sequence of a step. The first is 0, and
// any count of them is spread evenly.
func spread(sample int, step float64) float64 { return math.Mod(0.5+step*float64(sample), 1) - 0.5 }

// aim moves the shot to a sample's place in the pixel, and on the sun. The first sample is in the
// middle of both.
func aim(shot *spirv.Shot, c Camera, sample int) {
	shot.SampleIndex = uint32(sample)
	shot.Jitter = [2]float32{float32(spread(sample, jitterStepX)), float32(spread(sample, jitterStepY))}
	shot.Sun = towardsSun(c, sample).Narrow()
}

// towardsSun returns the direction of a sample's point on the sun's disc.
func towardsSun(c Camera, sample int) geom.Vec3 {
	// The sun stands over the camera's left shoulder, so that every side looks its best.
	const above, behind, left = 0.8, 0.25, 0.54
	sky := nearestAxis(c.Sky)
	back := c.SunRight.Cross(sky).Normalize()
	centre := sky.Mul(above).Add(back.Mul(behind)).Sub(c.SunRight.Mul(left)).Normalize()

	u := centre.Cross(sky).Normalize()
	v := centre.Cross(u)
	sine, cosine := math.Sincos(2 * math.Pi * spread(sample, sunAngleStep))
	radius := sunRadius * math.Sqrt(2*math.Abs(spread(sample, sunRadiusStep)))
	return centre.Add(u.Mul(radius * cosine)).Add(v.Mul(radius * sine)).Normalize()
}

package engine

import (
	"cmp"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// DefaultFieldOfView is that of a [Camera], in degrees.
const DefaultFieldOfView = 30

const (
	defaultAzimuth   = 32
	defaultElevation = 24

	// framedShare is how much of a picture's width or height a framed box may take.
	framedShare = 0.96
)

// Camera is where a picture is taken from, in the scene's units. If Eye and Target
// are the same, as in the zero Camera, it is framed on the grid from the front right.
type Camera struct {
	Eye, Target geom.Vec3
	Up          geom.Vec3 // zero means +y

	// FieldOfView is the picture's height in degrees, below 180. Zero means 30.
	FieldOfView float64

	// Orthographic makes the rays parallel. What is at Target keeps its size.
	Orthographic bool
}

// axes returns the directions that angles are measured from. With +y up the front is
// +z, as in glTF; with +z up it is -y.
func (c Camera) axes() (right, up, front geom.Vec3) {
	up = cmp.Or(c.Up, geom.Vec3{0, 1, 0}).Normalize()
	if front = (geom.Vec3{1, 0, 0}).Cross(up).Normalize(); math.Abs(up[0]) > 0.9 {
		front = up.Cross(geom.Vec3{0, 1, 0}).Normalize()
	}
	return up.Cross(front), up, front
}

// Angles returns where the eye is as seen from the target, in degrees: to the right of
// the front, and above the horizon.
func (c Camera) Angles() (azimuth, elevation float64) {
	if c.Eye == c.Target {
		return defaultAzimuth, defaultElevation
	}
	right, up, front := c.axes()
	d := c.Eye.Sub(c.Target)
	return math.Atan2(d.Dot(right), d.Dot(front)) * 180 / math.Pi, math.Atan2(d.Dot(up), math.Hypot(d.Dot(right), d.Dot(front))) * 180 / math.Pi
}

// Orbit returns the camera with its eye at the given [Camera.Angles], as far from the
// target as before.
func (c Camera) Orbit(azimuth, elevation float64) Camera {
	right, up, front := c.axes()
	x, z := math.Sincos(azimuth * math.Pi / 180)
	y, level := math.Sincos(elevation * math.Pi / 180)
	distance := cmp.Or(c.Eye.Sub(c.Target).Len(), 1+c.Target.Len())
	c.Eye = c.Target.Add(right.Mul(x * level).Add(up.Mul(y)).Add(front.Mul(z * level)).Mul(distance))
	return c
}

// Basis returns the picture's axes in the scene, of unit length.
func (c Camera) Basis() (right, up, forward geom.Vec3) {
	if c.Eye == c.Target {
		c = c.Orbit(c.Angles())
	}
	level, sky, _ := c.axes()
	forward = c.Target.Sub(c.Eye).Normalize()
	if right = forward.Cross(sky); right.Len() < 1e-9 { // it looks straight up or down
		right = level
	}
	right = right.Normalize()
	return right, right.Cross(forward), forward
}

func (c Camera) slope() float64 {
	return math.Tan(cmp.Or(c.FieldOfView, DefaultFieldOfView) * math.Pi / 360)
}

// Frame returns the camera moved, but not turned, so that a box just fits the middle of
// a picture of the given width over height.
func (c Camera) Frame(box geom.Box, aspect float64) Camera {
	right, up, forward := c.Basis()
	half, distance := box.Size().Mul(0.5), 0.0
	c.Target = box.Center()
	for i, across := range []geom.Vec3{right, up} {
		// The eye must be behind two planes, each of which touches a corner of the box.
		slope := framedShare * c.slope() * []float64{aspect, 1}[i]
		reach := func(side float64) float64 {
			n := across.Mul(side)
			if !c.Orthographic {
				n = n.Sub(forward.Mul(slope))
			}
			return math.Abs(n[0])*half[0] + math.Abs(n[1])*half[1] + math.Abs(n[2])*half[2]
		}
		c.Target, distance = c.Target.Add(across.Mul((reach(1)-reach(-1))/2)), max(distance, (reach(1)+reach(-1))/(2*slope))
	}
	c.Eye = c.Target.Sub(forward.Mul(distance))
	return c
}

func (c Camera) validate() error {
	if !c.Eye.IsFinite() || !c.Target.IsFinite() || !c.Up.IsFinite() {
		return invalid("the camera is at %v, looks at %v and has %v up: use finite numbers", c.Eye, c.Target, c.Up)
	}
	if !(c.FieldOfView >= 0 && c.FieldOfView < 180) {
		return invalid("the field of view is %v degrees: use above 0 and below 180", c.FieldOfView)
	}
	return nil
}

// on returns the camera in a grid's voxels.
func (c Camera) on(grid volume.Grid, aspect float64) render.Camera {
	if c.Eye == c.Target {
		c = c.Frame(grid.Bounds(), aspect)
	}
	local := render.Camera{Eye: grid.Local(c.Eye), HalfHeight: c.slope(), Orthographic: c.Orthographic}
	local.Right, local.Up, local.Forward = c.Basis()
	if _, local.Sky, _ = c.axes(); c.Orthographic {
		local.HalfHeight *= c.Eye.Sub(c.Target).Len() / grid.VoxelSize
	}
	return local
}

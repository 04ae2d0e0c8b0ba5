package engine

import (
	"cmp"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// DefaultFieldOfView is the field of view of a [Camera], in degrees, unless it gives one.
const DefaultFieldOfView = 30

const (
	// The angles of the zero camera, in degrees.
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

	// FieldOfView is the picture's height in degrees, below 180. Zero means [DefaultFieldOfView].
	FieldOfView float64

	// Orthographic makes the rays parallel. What is at Target keeps its size.
	Orthographic bool
}

// axes returns the directions that angles are measured from. With +y up the front is
// +z, as in glTF; with +z up it is -y.
func (c Camera) axes() (right, up, front geom.Vec3) {
	up = cmp.Or(c.Up, geom.Vec3{0, 1, 0}).Normalize()
	front = geom.Vec3{1, 0, 0}.Cross(up).Normalize()
	if math.Abs(up[0]) > 0.9 { // x is then too near to up to stand for the right
		front = up.Cross(geom.Vec3{0, 1, 0}).Normalize()
	}
	return up.Cross(front), up, front
}

func toDegrees(radians float64) float64 { return radians * 180 / math.Pi }
func toRadians(degrees float64) float64 { return degrees * math.Pi / 180 }

// Angles returns where the eye is as seen from the target, in degrees: azimuth to the
// right of the front, and elevation above the horizon.
func (c Camera) Angles() (azimuth, elevation float64) {
	if c.Eye == c.Target {
		return defaultAzimuth, defaultElevation
	}
	right, up, front := c.axes()
	toEye := c.Eye.Sub(c.Target)
	x, y, z := toEye.Dot(right), toEye.Dot(up), toEye.Dot(front)
	return toDegrees(math.Atan2(x, z)), toDegrees(math.Atan2(y, math.Hypot(x, z)))
}

// Orbit returns the camera with its eye at azimuth and elevation, as [Camera.Angles] gives
// them, and as far from the target as before.
func (c Camera) Orbit(azimuth, elevation float64) Camera {
	right, up, front := c.axes()
	x, z := math.Sincos(toRadians(azimuth))
	y, level := math.Sincos(toRadians(elevation))
	toEye := right.Mul(x * level).Add(up.Mul(y)).Add(front.Mul(z * level))
	distance := cmp.Or(c.Eye.Sub(c.Target).Len(), 1+c.Target.Len())
	c.Eye = c.Target.Add(toEye.Mul(distance))
	return c
}

// Basis returns the picture's axes in the scene, of unit length.
func (c Camera) Basis() (right, up, forward geom.Vec3) {
	if c.Eye == c.Target {
		c = c.Orbit(c.Angles())
	}
	sceneRight, sceneUp, _ := c.axes()
	forward = c.Target.Sub(c.Eye).Normalize()
	right = forward.Cross(sceneUp)
	if right.Len() < 1e-9 { // it looks straight up or down
		right = sceneRight
	}
	right = right.Normalize()
	return right, right.Cross(forward), forward
}

// slope returns half of the picture's height at a distance of 1.
func (c Camera) slope() float64 {
	return math.Tan(cmp.Or(c.FieldOfView, DefaultFieldOfView) * math.Pi / 360)
}

// Frame returns the camera moved, but not turned, so that box just fits the middle of a
// picture. aspect is the picture's width over its height.
func (c Camera) Frame(box geom.Box, aspect float64) Camera {
	right, up, forward := c.Basis()
	half := box.Size().Mul(0.5)
	c.Target = box.Center()
	distance := 0.0

	// Along each of the picture's axes, two planes of the frustum touch corners of the box.
	fit := func(across geom.Vec3, slope float64) {
		reach := func(side float64) float64 {
			normal := across.Mul(side)
			if !c.Orthographic {
				normal = normal.Sub(forward.Mul(slope))
			}
			return math.Abs(normal[0])*half[0] + math.Abs(normal[1])*half[1] + math.Abs(normal[2])*half[2]
		}
		c.Target = c.Target.Add(across.Mul((reach(1) - reach(-1)) / 2))
		distance = max(distance, (reach(1)+reach(-1))/(2*slope))
	}
	fit(right, framedShare*c.slope()*aspect)
	fit(up, framedShare*c.slope())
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

// inVoxels returns the camera in the voxels of grid, for a picture of an aspect.
func (c Camera) inVoxels(grid volume.Grid, aspect float64) render.Camera {
	if c.Eye == c.Target {
		c = c.Frame(grid.Bounds(), aspect)
	}
	local := render.Camera{Eye: grid.Local(c.Eye), HalfHeight: c.slope(), Orthographic: c.Orthographic}
	local.Right, local.Up, local.Forward = c.Basis()
	_, local.Sky, _ = c.axes()
	if c.Orthographic {
		local.HalfHeight *= c.Eye.Sub(c.Target).Len() / grid.VoxelSize
	}
	return local
}

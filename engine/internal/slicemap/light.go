package slicemap

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Light is a sun that shines in Direction, or else a lamp at Position, in voxels.
type Light struct {
	IsSun               bool
	Direction, Position geom.Vec3
}

// LightOn returns l in the voxels of grid.
func LightOn(grid volume.Grid, l scene.Light) Light {
	return Light{IsSun: l.Kind == scene.Directional, Direction: l.Direction, Position: grid.Local(l.Position)}
}

// Lens returns a lens of about size² pixels. It has every ray of the light that meets the box aimed,
// and its depths take in the box deep.
func (l Light) Lens(aimed, deep geom.Box, size int) Lens {
	// One face cannot see all of a box from less than this many of its radii away.
	const nearestRadii = 1.2

	toAim := aimed.Center().Sub(l.Position)
	radius := aimed.Size().Len()/2 + slack

	// The lens starts as one pixel that covers all, and is then divided.
	lens := Lens{Eye: l.Position, Width: 1, Height: 1}
	switch {
	case l.IsSun:
		lens.Kind = Parallel
		lens.Forward = l.Direction.Normalize()
		lens.Eye = aimed.Center().Sub(lens.Forward.Mul(deep.Size().Len()))
	case toAim.Len() < nearestRadii*radius:
		lens.Kind = Cube
		lens.Forward = geom.Vec3{1, 0, 0}
		lens.Pixel = 2           // a face spans a right angle
		side := max(2*size/5, 1) // six such faces have about size² pixels
		return lens.Resized(side, side).FitDepth(deep)
	default:
		lens.Kind = Perspective
		lens.Forward = toAim.Normalize()
	}
	lens.Right, lens.Up = axesAcross(lens.Forward)
	lens.Pixel = lens.sideCovering(aimed)
	return lens.Resized(size, size).FitDepth(deep)
}

// axesAcross returns two axes at right angles to forward, which is of unit length, and to each other.
func axesAcross(forward geom.Vec3) (right, up geom.Vec3) {
	const nearlyParallel = 0.9 // a cosine
	up = geom.Vec3{0, 1, 0}
	if math.Abs(forward[1]) > nearlyParallel {
		up = geom.Vec3{0, 0, 1}
	}
	right = forward.Cross(up).Normalize()
	return right, right.Cross(forward)
}

// sideCovering returns the side of a square around Forward that covers a box, measured as
// [Lens.Pixel] is.
func (l Lens) sideCovering(box geom.Box) (side float64) {
	const bothHalves = 2.02 // with a hundredth to spare
	for _, corner := range corners(box) {
		fromEye := corner.Sub(l.Eye)
		half := max(math.Abs(fromEye.Dot(l.Right)), math.Abs(fromEye.Dot(l.Up))) + slack
		if l.Kind != Parallel {
			half /= fromEye.Dot(l.Forward)
		}
		side = max(side, bothHalves*half)
	}
	return side
}

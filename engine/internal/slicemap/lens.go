package slicemap

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// UsualSize is the side of a slicemap that nothing else sizes, in pixels.
const UsualSize = 512

// Kind is the shape of a lens's rays.
type Kind int

// The kinds.
const (
	Parallel    Kind = spirv.LensParallel
	Perspective Kind = spirv.LensPerspective
	Cube        Kind = spirv.LensCube
)

// Lens is where a slicemap's rays run, in voxels. A depth is a distance along a ray.
type Lens struct {
	Kind                    Kind
	Eye, Right, Up, Forward geom.Vec3
	Width, Height           int        // of a face
	Pixel                   float64    // its side: at a distance of 1, or anywhere if parallel
	Centre                  [2]float64 // where Forward is, in pixels
	Near, Far               float64
}

// Faces returns how many the lens has.
func (l Lens) Faces() int {
	if l.Kind == Cube {
		return 6
	}
	return 1
}

// Ray returns that through a point of a lens with one face, in pixels from the top left.
func (l Lens) Ray(x, y float64) (origin, direction geom.Vec3) {
	across := l.Right.Mul(x - l.Centre[0]).Sub(l.Up.Mul(y - l.Centre[1])).Mul(l.Pixel)
	if l.Kind == Parallel {
		return l.Eye.Add(across), l.Forward
	}
	return l.Eye, l.Forward.Add(across).Normalize()
}

// Resized returns a centred lens that sees no less, with other numbers of pixels.
func (l Lens) Resized(width, height int) Lens {
	l.Pixel *= max(float64(l.Width)/float64(width), float64(l.Height)/float64(height))
	l.Width, l.Height, l.Centre = width, height, [2]float64{float64(width) / 2, float64(height) / 2}
	return l
}

// Through returns the lens with depths that just take in a box.
func (l Lens) Through(box geom.Box) Lens {
	l.Near, l.Far = math.Inf(1), math.Inf(-1)
	for _, corner := range corners(box) {
		depth := corner.Sub(l.Eye).Dot(l.Forward)
		if l.Kind != Parallel {
			depth = corner.Sub(l.Eye).Len()
		}
		l.Near, l.Far = min(l.Near, depth), max(l.Far, depth)
	}
	margin := 1e-3*box.Size().Len() + 1e-5*math.Abs(l.Far) + 0.02
	if l.Near, l.Far = l.Near-margin, l.Far+margin; l.Kind != Parallel {
		l.Near = max(distance(box, l.Eye)-margin, 0)
	}
	return l
}

func distance(box geom.Box, point geom.Vec3) float64 {
	for a := range 3 {
		point[a] = max(box.Min[a]-point[a], point[a]-box.Max[a], 0)
	}
	return point.Len()
}

// Light is a sun that shines in a direction, or else a lamp at a place, in voxels.
type Light struct {
	IsSun               bool
	Direction, Position geom.Vec3
}

// LightOn returns a scene's light in a grid's voxels.
func LightOn(grid volume.Grid, l scene.Light) Light {
	return Light{IsSun: l.Kind == scene.Directional, Direction: l.Direction, Position: grid.Local(l.Position)}
}

// across returns two axes at right angles to a direction of unit length.
func across(forward geom.Vec3) (right, up geom.Vec3) {
	if up = (geom.Vec3{0, 1, 0}); math.Abs(forward[1]) > 0.9 {
		up = geom.Vec3{0, 0, 1}
	}
	right = forward.Cross(up).Normalize()
	return right, right.Cross(forward)
}

// Lens returns one of about size² pixels, with every ray of the light that meets the box
// aimed at, and with the depths of another.
func (l Light) Lens(aimed, deep geom.Box, size int) Lens {
	toAim, radius := aimed.Center().Sub(l.Position), aimed.Size().Len()/2+0.02
	lens := Lens{Kind: Perspective, Eye: l.Position, Forward: toAim.Normalize(), Width: 1, Height: 1}
	switch {
	case l.IsSun:
		lens.Kind, lens.Forward = Parallel, l.Direction.Normalize()
		lens.Eye = aimed.Center().Sub(lens.Forward.Mul(deep.Size().Len()))
	case toAim.Len() < 1.2*radius:
		lens.Kind, lens.Pixel, lens.Forward = Cube, 2, geom.Vec3{1, 0, 0}
		return lens.Resized(max(2*size/5, 1), max(2*size/5, 1)).Through(deep)
	}
	lens.Right, lens.Up = across(lens.Forward)
	for _, corner := range corners(aimed) {
		from := corner.Sub(lens.Eye)
		off := max(math.Abs(from.Dot(lens.Right)), math.Abs(from.Dot(lens.Up))) + 0.02
		if !l.IsSun {
			off /= from.Dot(lens.Forward)
		}
		lens.Pixel = max(lens.Pixel, 2.02*off)
	}
	return lens.Resized(size, size).Through(deep)
}

// Narrowed returns a parallel lens that covers only a rectangle, with about as many pixels.
// The bounds are those of the scalar products with Right and Up.
func (l Lens) Narrowed(low, high [2]float64, longestSide int) Lens {
	width, height := high[0]-low[0], high[1]-low[1]
	l.Eye = l.Eye.Add(l.Right.Mul((low[0]+high[0])/2 - l.Eye.Dot(l.Right))).Add(l.Up.Mul((low[1]+high[1])/2 - l.Eye.Dot(l.Up)))
	const margin = 6 // pixels, for lookups that are lifted off their surfaces
	l.Pixel = max(math.Sqrt(width*height/float64(l.Width*l.Height)), max(width, height)/float64(longestSide-margin-1), 1.0/spirv.Lattice)
	l.Width, l.Height = int(width/l.Pixel)+margin, int(height/l.Pixel)+margin
	return l.Resized(l.Width, l.Height)
}

package slicemap

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// DefaultSize is the side of a slicemap that nothing else sizes, in pixels.
const DefaultSize = 512

const (
	cubeFaces = 6

	// slack is the least margin around a box, in voxels. It gives even a flat box some size.
	slack = 0.02
)

// Kind is the shape of a lens's rays.
type Kind int

// The kinds of lens. A Cube is six perspective faces, which together see all around the eye.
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
	Pixel                   float64    // the side of a pixel: at a distance of 1, or anywhere if parallel
	Centre                  [2]float64 // where Forward is, in pixels
	Near, Far               float64    // the depths between which the slices lie
}

// Faces returns the number of faces that the lens has.
func (l Lens) Faces() int {
	if l.Kind == Cube {
		return cubeFaces
	}
	return 1
}

// Ray returns the ray through the point x, y, which is in pixels from the top left. The lens must
// have one face.
func (l Lens) Ray(x, y float64) (origin, direction geom.Vec3) {
	right := l.Right.Mul(x - l.Centre[0])
	down := l.Up.Mul(y - l.Centre[1])
	offset := right.Sub(down).Mul(l.Pixel)
	if l.Kind == Parallel {
		return l.Eye.Add(offset), l.Forward
	}
	return l.Eye, l.Forward.Add(offset).Normalize()
}

// Resized returns a centred lens of width by height pixels that sees no less than l.
func (l Lens) Resized(width, height int) Lens {
	l.Pixel *= max(float64(l.Width)/float64(width), float64(l.Height)/float64(height))
	l.Width, l.Height = width, height
	l.Centre = [2]float64{float64(width) / 2, float64(height) / 2}
	return l
}

// FitDepth returns the lens with Near and Far set so that they just take in box.
func (l Lens) FitDepth(box geom.Box) Lens {
	nearest, farthest := math.Inf(1), math.Inf(-1)
	for _, corner := range corners(box) {
		depth := l.depthOf(corner)
		nearest = min(nearest, depth)
		farthest = max(farthest, depth)
	}

	// The device rounds to float32, which errs with the size of the box and with its distance.
	const sizeShare, distanceShare = 1e-3, 1e-5
	margin := sizeShare*box.Size().Len() + distanceShare*math.Abs(farthest) + slack
	l.Near = nearest - margin
	l.Far = farthest + margin
	if l.Kind != Parallel { // the point that is nearest to an eye need not be a corner
		l.Near = max(distance(box, l.Eye)-margin, 0)
	}
	return l
}

func (l Lens) depthOf(point geom.Vec3) float64 {
	if l.Kind == Parallel {
		return point.Sub(l.Eye).Dot(l.Forward)
	}
	return point.Sub(l.Eye).Len()
}

// Narrowed returns a parallel lens with about as many pixels as l, that covers only a rectangle.
// low and high bound the scalar products of its points with Right and Up. Neither side of the
// result has more than longestSide pixels.
func (l Lens) Narrowed(low, high [2]float64, longestSide int) Lens {
	const margin = 6 // pixels, for lookups that are lifted off their surfaces

	toRight := l.Right.Mul((low[0]+high[0])/2 - l.Eye.Dot(l.Right))
	toTop := l.Up.Mul((low[1]+high[1])/2 - l.Eye.Dot(l.Up))
	l.Eye = l.Eye.Add(toRight).Add(toTop)

	width := high[0] - low[0]
	height := high[1] - low[1]
	keepingCount := math.Sqrt(width * height / float64(l.Width*l.Height))
	fittingSide := max(width, height) / float64(longestSide-margin-1)
	l.Pixel = max(keepingCount, fittingSide, 1.0/spirv.Lattice)
	l.Width = int(width/l.Pixel) + margin
	l.Height = int(height/l.Pixel) + margin
	return l.Resized(l.Width, l.Height) // which centres it
}

// distance returns how far a point is from a box, or 0 if it is inside.
func distance(box geom.Box, point geom.Vec3) float64 {
	var outside geom.Vec3
	for axis := range 3 {
		outside[axis] = max(box.Min[axis]-point[axis], point[axis]-box.Max[axis], 0)
	}
	return outside.Len()
}

func corners(box geom.Box) (all [8]geom.Vec3) {
	for i := range all {
		all[i] = box.Min
		for axis := range 3 {
			if i&(1<<axis) != 0 {
				all[i][axis] = box.Max[axis]
			}
		}
	}
	return all
}

package render

import (
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Slices are the settings of the views that read slicemaps.
type Slices struct {
	Count              int
	Spacing            slicemap.Spacing
	Solid              bool
	Transmittance      float64
	Index, Absorption  float64
	Casters, Receivers []uint32
}

// Lens returns the camera as a slicemap's, without its depths.
func (c Camera) Lens(width, height int) slicemap.Lens {
	lens := slicemap.Lens{
		Kind: slicemap.Perspective, Eye: c.Eye, Right: c.Right, Up: c.Up, Forward: c.Forward,
		Width: width, Height: height, Pixel: 2 * c.HalfHeight / float64(height),
	}
	if c.Orthographic {
		lens.Kind = slicemap.Parallel
	}
	return lens.Resized(width, height)
}

// cameraPlan returns a slicemap with a column for each pixel of the picture.
func (f *Frame) cameraPlan(volumes ...slicemap.Volume) slicemap.Plan {
	lens, cut := f.Camera.Lens(f.Width, f.Height), f.Shot.CutNormal
	lens.Eye = geom.Widen(f.Shot.Eye)
	return slicemap.Plan{
		Lens: lens.Through(f.Subject.Scene.Box()), Slices: f.Slices.Count, Spacing: f.Slices.Spacing, Volumes: volumes,
		Cut: [4]float32{cut[0], cut[1], cut[2], f.Shot.CutHeight},
	}
}

// slicemap returns the pass that all views share, as each fills a large buffer.
func (f *Frame) slicemap() *slicemap.Pass { return State[slicemap.Pass](f) }

// light returns the subject's, or else the sun of the lit views.
func (f *Frame) light() scene.Light {
	if f.Subject.Light != nil {
		return *f.Subject.Light
	}
	var first spirv.Shot
	aim(&first, f.Camera, 0)
	return scene.Light{Color: [3]float32{1, 0.96, 0.88}, Direction: geom.Widen(first.Sun).Mul(-1)}
}

// reserveSurfels is for views that draw the mesh although it is not among their parts.
func (f *Frame) reserveSurfels() {
	f.Reserve(&f.surfels, "picture's triangles", f.Width*f.Height*sampleBytes)
}

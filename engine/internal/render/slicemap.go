package render

import (
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Slices are the settings of the views that read slicemaps.
type Slices struct {
	Count                       int
	Spacing                     slicemap.Spacing
	Solid                       bool     // the view slicemap shows the inside, and not the surfaces
	Transmittance               float64  // the share of the light that passes a blocker
	RefractiveIndex, Absorption float64  // of the glass in the view refraction
	Casters, Receivers          []uint32 // the objects of the view shadow-volumes
}

// Lens returns the camera as a slicemap's lens of width by height pixels. Its depths are not set.
func (c Camera) Lens(width, height int) slicemap.Lens {
	lens := slicemap.Lens{
		Kind:    slicemap.Perspective,
		Eye:     c.Eye,
		Right:   c.Right,
		Up:      c.Up,
		Forward: c.Forward,
		Width:   width,
		Height:  height,
		Pixel:   2 * c.HalfHeight / float64(height),
	}
	if c.Orthographic {
		lens.Kind = slicemap.Parallel
	}
	return lens.Resized(width, height) // which centres it
}

// cameraPlan returns the plan of a slicemap with a column for each pixel of the picture.
func (f *Frame) cameraPlan(volumes ...slicemap.Volume) slicemap.Plan {
	lens := f.Camera.Lens(f.Width, f.Height)
	lens.Eye = geom.Widen(f.Shot.Eye) // the shot may have moved it
	normal := f.Shot.CutNormal
	return slicemap.Plan{
		Lens:    lens.FitDepth(f.Subject.Scene.Box()),
		Slices:  f.Slices.Count,
		Spacing: f.Slices.Spacing,
		Volumes: volumes,
		Cut:     [4]float32{normal[0], normal[1], normal[2], f.Shot.CutHeight},
	}
}

// slicemap returns the pass that all views share, as each fills a large buffer.
func (f *Frame) slicemap() *slicemap.Pass { return State[slicemap.Pass](f) }

// drawSlicemap draws a whole slicemap at once, with as many of the plan's pixels as one buffer holds.
func (f *Frame) drawSlicemap(plan slicemap.Plan) {
	plan = plan.Shrunk()
	f.slicemap().Begin(f.Recorder, f.Subject.Scene, plan)
	f.slicemap().Record(f.Recorder, f.Subject.Scene, plan)
}

// light returns the subject's light, or else the sun of the lit views.
func (f *Frame) light() scene.Light {
	if f.Subject.Light != nil {
		return *f.Subject.Light
	}
	warmWhite := [3]float32{1, 0.96, 0.88}
	sun := towardsSun(f.Camera, 0).Narrow() // rounded as the lit views' shaders have it
	return scene.Light{Color: warmWhite, Direction: geom.Widen(sun).Mul(-1)}
}

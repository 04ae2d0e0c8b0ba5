package engine

import (
	"cmp"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
)

// The defaults of [SliceOptions].
const (
	DefaultTransmittance   = 0.6
	DefaultRefractiveIndex = 1.5
	DefaultAbsorption      = 4
)

// SliceOptions tune voxel shaders, and the views that read slicemaps. The zero
// SliceOptions are the defaults. To get a slicemap's bits instead, see [SlicemapOptions].
//
// The views that need a light take the last of [Options.Lights], or else the scene's first
// directional one, or else a sun over the camera's shoulder.
type SliceOptions struct {
	Slices  int     // in each column: 2 to [MaxSlices]; zero means [DefaultSlices]
	Spacing Spacing // the view shadow-volumes is always uniform

	// Solid has the view slicemap show the inside, and not the surfaces.
	Solid bool

	// Transmittance is the share of the light that passes a blocker, up to 1.
	Transmittance float64

	// RefractiveIndex, from 1 to 4, and Absorption describe the glass of the view
	// refraction. A ray through as much glass as the grid's longest side keeps
	// exp(-Absorption) of its red, and more of its green and blue.
	RefractiveIndex, Absorption float64

	// Casters and Receivers are as in [ShadowOptions], for the view shadow-volumes.
	Casters, Receivers []uint32
}

func (o SliceOptions) validate() error {
	switch {
	case !(o.Transmittance >= 0 && o.Transmittance <= 1):
		return invalid("the transmittance is %v: use 0 to 1", o.Transmittance)
	case o.RefractiveIndex != 0 && !(o.RefractiveIndex >= 1 && o.RefractiveIndex <= 4):
		return invalid("the refractive index is %v: use 1 to 4", o.RefractiveIndex)
	case !(o.Absorption >= 0 && o.Absorption <= math.MaxFloat32):
		return invalid("the absorption is %v: use a positive number", o.Absorption)
	}
	return validateSlices(o.Slices, o.Spacing)
}

// resolve fills in the defaults.
func (o SliceOptions) resolve() render.Slices {
	return render.Slices{
		Count:           cmp.Or(o.Slices, DefaultSlices),
		Spacing:         spacings[o.Spacing],
		Solid:           o.Solid,
		Transmittance:   cmp.Or(o.Transmittance, DefaultTransmittance),
		RefractiveIndex: cmp.Or(o.RefractiveIndex, DefaultRefractiveIndex),
		Absorption:      cmp.Or(o.Absorption, DefaultAbsorption),
		Casters:         o.Casters,
		Receivers:       o.Receivers,
	}
}

// checkObjectsAndLight checks what a view of subject's triangles depends on.
func (o RenderOptions) checkObjectsAndLight(subject *render.Subject) error {
	if err := checkObjects(subject.Scene, o.Slicemap.Casters, o.Slicemap.Receivers); err != nil {
		return err
	}
	if o.Shader != nil {
		for _, v := range o.Shader.program.Volumes {
			if err := subject.Scene.CheckObjects(v.Objects); err != nil {
				return invalid("%s: volume %s: %v", o.Shader.program.Name, v.Name, err)
			}
		}
	}
	if subject.Light != nil {
		return validateShadowLight(*subject.Light)
	}
	return nil
}

// checkObjects returns an error that matches [ErrOptions] if triangles lacks an object of lists.
func checkObjects(triangles *slicemap.Scene, lists ...[]uint32) error {
	for _, objects := range lists {
		if err := triangles.CheckObjects(objects); err != nil {
			return invalid("%v", err)
		}
	}
	return nil
}

package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/voxelshader"
)

// The defaults of [SliceOptions].
const (
	DefaultTransmittance   = 0.6
	DefaultRefractiveIndex = 1.5
	DefaultAbsorption      = 4
)

// SliceOptions tune the views that read slicemaps, and voxel shaders. The views with a
// light take the last of [Options.Lights], or else the scene's first directional one, or
// else a sun over the camera's shoulder.
type SliceOptions struct {
	Slices  int
	Spacing Spacing // the view shadow-volumes is always uniform

	// Solid has the view slicemap show the inside, and not the surfaces.
	Solid bool

	// Transmittance is the share of the light that passes a blocker, up to 1.
	Transmittance float64

	// RefractiveIndex is that of the view refraction, from 1 to 4. Over the length of the
	// grid's longest side, its glass dims red by e to the power of Absorption, and
	// green and blue less.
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

// completeSlices checks the objects that a picture of triangles names, and fills in the defaults.
func (o RenderOptions) completeSlices(s *render.Subject, view render.View) (render.Slices, error) {
	own := o.Slicemap
	settings := render.Slices{
		Count: cmp.Or(own.Slices, DefaultSlices), Spacing: spacings[own.Spacing], Solid: own.Solid, Casters: own.Casters, Receivers: own.Receivers,
		Transmittance: cmp.Or(own.Transmittance, DefaultTransmittance), Index: cmp.Or(own.RefractiveIndex, DefaultRefractiveIndex), Absorption: cmp.Or(own.Absorption, DefaultAbsorption),
	}
	if !view.NeedsTriangles {
		return settings, nil
	}
	if err := cmp.Or(s.Scene.CheckObjects(own.Casters), s.Scene.CheckObjects(own.Receivers)); err != nil {
		return settings, invalid("%v", err)
	}
	for i := 0; o.Shader != nil && i < len(o.Shader.program.Volumes); i++ {
		v := o.Shader.program.Volumes[i]
		if err := s.Scene.CheckObjects(v.Objects); err != nil {
			return settings, invalid("%s: volume %s: %v", o.Shader.program.Name, v.Name, err)
		}
	}
	if s.Light != nil {
		return settings, validateShadowLight(*s.Light)
	}
	return settings, nil
}

// mainLight returns the one for views, or nil. A scene's lamps mostly light one corner.
func (c *roster) mainLight() *scene.Light {
	if len(c.lights) > 0 {
		return &c.lights[len(c.lights)-1]
	}
	if i := slices.IndexFunc(c.sceneLights, func(l scene.Light) bool { return l.Kind == scene.Directional }); i >= 0 {
		return &c.sceneLights[i]
	}
	return nil
}

// VoxelShader is a short GLSL body that colours each pixel from the bits of its slices.
// docs/slicing.md has the language. Give it to [RenderOptions.Shader], on any engine.
type VoxelShader struct {
	program  *voxelshader.Program
	compiled spirv.VoxelShader
}

// CompileVoxelShader compiles one with glslc or glslangValidator from PATH. Each line of
// an error in the source starts with the name, and the line of the source that is at fault.
func CompileVoxelShader(ctx context.Context, name, source string) (*VoxelShader, error) {
	program, err := voxelshader.Expand(name, source)
	if err != nil {
		return nil, err
	}
	code, err := program.Compile(ctx, spirv.VoxelPrelude)
	if err != nil {
		return nil, err
	}
	return &VoxelShader{program, spirv.VoxelShader{Source: source, Code: spirv.Shader(code)}}, nil
}

// view returns the one that the options name, and whether it is known without a subject.
func (o RenderOptions) view() (render.View, bool) {
	if o.Shader != nil {
		return render.ShaderView(o.Shader.compiled), true
	}
	return render.Find(string(o.View))
}

func (o RenderOptions) validateShader() error {
	switch {
	case o.Shader == nil:
		return nil
	case o.Shader.program == nil:
		return invalid("the voxel shader was not compiled: use CompileVoxelShader")
	case o.View != "" || o.Show != 0:
		return invalid("a voxel shader draws the whole picture: give no view or parts with it")
	}
	return nil
}

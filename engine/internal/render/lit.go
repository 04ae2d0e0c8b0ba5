package render

import (
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// The strength of the sun and the sky, where a scene has lamps or a sun of its own.
const (
	besideLamps = 0.8
	besideSun   = 0.4
)

var sliceView = View{
	Name:    "slice",
	Parts:   Voxels,
	Lit:     true,
	Cut:     Cut{Normal: [3]int{0, 0, 1}, At: 0.5},
	Prepare: findRoof,
	Sample:  func(f *Frame) { shadeLit(f, spirv.LitSheet) },
}

// litView returns a view that shows some parts under a sun and a sky.
func litView(name string, parts Parts) View {
	return View{
		Name:    name,
		Parts:   parts,
		Lit:     true,
		Prepare: findRoof,
		Sample:  func(f *Frame) { shadeLit(f, 0) },
	}
}

// roof counts, on the device, how much of the sky is hidden from the eye. Under a roof the exposure rises.
type roof struct{ count *vk.Buffer }

func findRoof(f *Frame) {
	r := State[roof](f)
	f.Reserve(&r.count, "roof's rays", wordBytes)
	f.Zero(r.count)
	buffers := pass.Buffers{"Shots": f.shots, "Pool": f.Subject.Tree.Pool, "Roof": r.count}
	f.DispatchThreads(spirv.RenderRoof, pass.Variant{}, vk.Args{Buffers: buffers}, spirv.RoofRays)
}

func shadeLit(f *Frame, mode int) {
	push := spirv.LitArgs{Studio: 1}
	albedo, albedoAt := f.locate(volume.Albedo)
	if albedo.Type == volume.SRGB8 {
		mode |= spirv.LitAlbedo
		push.Albedo = albedoAt
	}

	light, lightAt := f.locate(volume.Light)
	emissive, emissiveAt := f.locate(volume.Emissive)
	switch {
	case isVector(light): // it includes the emission
		mode |= spirv.LitGlow
		push.Glow = lightAt
		push.Studio = studioBeside(f.Subject.Light)
	case isVector(emissive):
		mode |= spirv.LitGlow
		push.Glow = emissiveAt
	}

	if f.widestPixel() > spirv.SmoothFrom {
		mode |= spirv.LitSmooth
	}
	buffers := pass.Buffers{"Roof": State[roof](f).count}
	f.Shade(spirv.RenderLit, mode, vk.Args{Push: vk.BytesOf(&push), Buffers: buffers})
}

// studioBeside returns the strength of the sun and the sky beside a scene's own main light, which may
// be nil.
func studioBeside(own *scene.Light) float32 {
	if own != nil && own.Kind == scene.Directional {
		return besideSun
	}
	return besideLamps
}

// widestPixel returns how many voxels a pixel covers at the far end of the grid.
func (f *Frame) widestPixel() float64 {
	if f.Camera.Orthographic {
		return float64(f.Shot.Pixel)
	}
	var farthest geom.Vec3
	for axis, eye := range f.Camera.Eye {
		farthest[axis] = max(eye, float64(f.Subject.Grid.Dims[axis])-eye)
	}
	return farthest.Len() * float64(f.Shot.Pixel)
}

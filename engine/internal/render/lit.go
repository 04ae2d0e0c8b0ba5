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
	Name: "slice", Parts: Voxels, Lit: true, Cut: Cut{Normal: [3]int{0, 0, 1}, At: 0.5},
	Prepare: findRoof, Sample: func(f *Frame) { shadeLit(f, spirv.LitSheet) },
}

func litView(name string, parts Parts) View {
	return View{Name: name, Parts: parts, Lit: true, Prepare: findRoof, Sample: func(f *Frame) { shadeLit(f, 0) }}
}

// roof is on the device, and says how much of the sky is hidden from the eye.
type roof struct{ count *vk.Buffer }

func findRoof(f *Frame) {
	r := State[roof](f)
	f.Reserve(&r.count, "roof's rays", 4)
	f.Zero(r.count)
	f.DispatchThreads(spirv.RenderRoof, pass.Variant{}, vk.Args{Buffers: pass.Buffers{"Shots": f.shots, "Pool": f.Subject.Tree.Pool, "Roof": r.count}}, spirv.RoofRays)
}

func shadeLit(f *Frame, mode int) {
	push := spirv.LitArgs{Studio: 1}
	if c, place := f.place(volume.Albedo); c.Type == volume.SRGB8 {
		push.Albedo, mode = place, mode|spirv.LitAlbedo
	}
	if c, place := f.place(volume.Light); isVector(c) { // it includes the emission
		push.Glow, push.Studio, mode = place, besideLamps, mode|spirv.LitGlow
		if light := f.Subject.Light; light != nil && light.Kind == scene.Directional {
			push.Studio = besideSun
		}
	} else if c, place := f.place(volume.Emissive); isVector(c) {
		push.Glow, mode = place, mode|spirv.LitGlow
	}
	if f.widestPixel() > spirv.SmoothFrom {
		mode |= spirv.LitSmooth
	}
	f.Shade(spirv.RenderLit, mode, vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{"Roof": State[roof](f).count}})
}

// widestPixel returns how many voxels one covers at the far end of the grid.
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

func isFloat(c volume.Channel) bool  { return c.Type == volume.Float32 || c.Type == volume.Float16 }
func isVector(c volume.Channel) bool { return isFloat(c) && c.Components == 3 }

package render

import (
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// dimStudio is the strength of the sun and the sky where a scene has its own light.
const dimStudio = 0.8

var sliceView = View{
	Name: "slice", Parts: Voxels, Lit: true, Cut: Cut{Normal: [3]int{0, 0, 1}, At: 0.5},
	Sample: func(f *Frame) { shadeLit(f, spirv.LitSheet) },
}

func litView(name string, parts Parts) View {
	return View{Name: name, Parts: parts, Lit: true, Sample: func(f *Frame) { shadeLit(f, 0) }}
}

func shadeLit(f *Frame, mode int) {
	push := spirv.LitArgs{Studio: 1}
	if c, place := f.place(volume.Albedo); c.Type == volume.SRGB8 {
		push.Albedo, mode = place, mode|spirv.LitAlbedo
	}
	if c, place := f.place(volume.Light); isVector(c) { // it includes the emission
		push.Glow, push.Studio, mode = place, dimStudio, mode|spirv.LitGlow
	} else if c, place := f.place(volume.Emissive); isVector(c) {
		push.Glow, mode = place, mode|spirv.LitGlow
	}
	f.Shade(spirv.RenderLit, mode, vk.Args{Push: vk.BytesOf(&push)})
}

func isFloat(c volume.Channel) bool  { return c.Type == volume.Float32 || c.Type == volume.Float16 }
func isVector(c volume.Channel) bool { return isFloat(c) && c.Components == 3 }

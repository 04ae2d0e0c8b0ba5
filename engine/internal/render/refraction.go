package render

import (
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

var refractionView = View{Name: "refraction", NeedsTriangles: true, Prepare: drawGlass, Sample: shadeRefraction}

// drawGlass makes a solid slicemap from the camera. A bent ray may reach any column, so the slicemap
// cannot be made in bands.
func drawGlass(f *Frame) {
	plan := f.cameraPlan(slicemap.Solid())
	plan.BackNormals = true
	f.reserveSurfels()
	f.drawSlicemap(plan)
}

func shadeRefraction(f *Frame) {
	push := spirv.RefractionArgs{Index: float32(f.Slices.RefractiveIndex), Absorption: float32(f.Slices.Absorption)}
	f.drawMesh()
	args := vk.Args{Buffers: f.slicemap().Buffers(), Push: vk.BytesOf(&push)}
	f.Shade(spirv.SlicemapRefraction, spirv.ShowMesh|int(f.Slices.Spacing), args)
}

package render

import (
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

var refractionView = View{
	Name: "refraction", NeedsTriangles: true,
	Prepare: func(f *Frame) {
		// A bent ray may reach any column, so the slicemap cannot be made in bands.
		plan := f.cameraPlan(slicemap.Solid())
		plan.BackNormals = true
		plan = plan.Shrunk()
		f.reserveSurfels()
		f.slicemap().Begin(f.Recorder, f.Subject.Scene, plan)
		f.slicemap().Record(f.Recorder, f.Subject.Scene, plan)
	},
	Sample: func(f *Frame) {
		push := spirv.RefractionArgs{Index: float32(f.Slices.Index), Absorption: float32(f.Slices.Absorption)}
		f.drawMesh()
		f.Shade(spirv.SlicemapRefraction, spirv.ShowMesh|int(f.Slices.Spacing), vk.Args{Buffers: f.slicemap().Buffers(), Push: vk.BytesOf(&push)})
	},
}

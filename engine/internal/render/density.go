package render

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// gauge is on the device, and says how thick what the camera sees is on average.
type gauge struct{ sums *vk.Buffer }

var densityView = View{
	Name: "density", Parts: Voxels,
	Prepare: func(f *Frame) {
		g := State[gauge](f)
		f.Reserve(&g.sums, "thicknesses", 8)
		f.Zero(g.sums)
		buffers := pass.Buffers{"Shots": f.shots, "Pool": f.Subject.Tree.Pool, "Gauge": g.sums}
		f.DispatchThreads(spirv.RenderGauge, pass.Variant{}, vk.Args{Buffers: buffers}, spirv.GaugeSide*spirv.GaugeSide)
	},
	Sample: func(f *Frame) {
		f.Shade(spirv.RenderDensity, 0, vk.Args{Buffers: pass.Buffers{"Gauge": State[gauge](f).sums}})
	},
}

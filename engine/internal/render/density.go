package render

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

var densityView = View{Name: "density", Parts: Voxels, Prepare: gaugeThickness, Sample: shadeDensity}

// gauge holds two sums on the device, which give the mean thickness of what the camera sees.
type gauge struct{ sums *vk.Buffer }

// gaugeThickness casts a coarse square of rays, so that the colours can be scaled to their mean.
func gaugeThickness(f *Frame) {
	g := State[gauge](f)
	f.Reserve(&g.sums, "thicknesses", 2*wordBytes)
	f.Zero(g.sums)
	buffers := pass.Buffers{"Shots": f.shots, "Pool": f.Subject.Tree.Pool, "Gauge": g.sums}
	f.DispatchThreads(spirv.RenderGauge, pass.Variant{}, vk.Args{Buffers: buffers}, spirv.GaugeSide*spirv.GaugeSide)
}

func shadeDensity(f *Frame) {
	f.Shade(spirv.RenderDensity, 0, vk.Args{Buffers: pass.Buffers{"Gauge": State[gauge](f).sums}})
}

package render

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// shellDepth is the length of voxels in about six crossings of a surface.
const shellDepth = 9

var densityView = View{Name: "density", Parts: Voxels, Sample: func(f *Frame) {
	push := spirv.DensityArgs{Depth: shellDepth}
	if dims := f.Subject.Grid.Dims; f.Subject.Filled {
		push.Depth = max(0.45*float32(slices.Min(dims[:])), shellDepth)
	}
	f.Shade(spirv.RenderDensity, 0, vk.Args{Push: vk.BytesOf(&push)})
}}

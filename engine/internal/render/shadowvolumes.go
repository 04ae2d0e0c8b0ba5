package render

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

var shadowVolumesView = View{
	Name:           "shadow-volumes",
	NeedsTriangles: true,
	Prepare:        cullCasters,
	Sample:         shadeShadowVolumes,
}

func cullCasters(f *Frame) {
	f.reserveSurfels()
	f.verdicts = f.slicemap().Cull(f.Recorder, f.Subject.Scene, slicemap.Culling{
		Light:        slicemap.LightOn(f.Subject.Grid, f.light()),
		Casters:      f.Slices.Casters,
		Receivers:    f.Slices.Receivers,
		Size:         slicemap.DefaultSize,
		Slices:       f.Slices.Count,
		DrawsVolumes: true,
	})
}

func shadeShadowVolumes(f *Frame) {
	drawVerdicts(f)
	f.Shade(spirv.SlicemapShadowVolumes, spirv.ShowMesh, vk.Args{Buffers: f.slicemap().Buffers()})
}

// drawVerdicts is [Frame.drawMesh] with each caster in the colour of its verdict.
func drawVerdicts(f *Frame) {
	f.clearCanvas()
	state := vk.Graphics{Formats: surfelFormats}
	pipeline := f.Graphics(spirv.SlicemapVerdictVert, spirv.SlicemapVerdictFrag, pass.Variant{}, state)
	f.slicemap().DrawGroups(f.Recorder, f.Subject.Scene, pipeline, pass.Buffers{"Shots": f.shots}, f.canvas)
	f.copySurfels()
}

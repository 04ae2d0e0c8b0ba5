package render

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/internal/voxelshader"
	"github.com/voxkiln/voxkiln/vk"
)

var xrayView = shaderView("xray", func(*Frame) spirv.VoxelShader { return spirv.SlicemapXrayVoxel })

var slicemapView = shaderView("slicemap", func(f *Frame) spirv.VoxelShader {
	if f.Slices.Solid {
		return spirv.SlicemapSolidVoxel
	}
	return spirv.SlicemapSurfaceVoxel
})

// ShaderView returns the view that runs shader, a voxel shader of the user's.
func ShaderView(shader spirv.VoxelShader) View {
	// Named by its code, so that no picture refines that of an earlier version.
	return shaderView(string(shader.Code), func(*Frame) spirv.VoxelShader { return shader })
}

// banded is a slicemap of the picture that is made one band of rows at a time.
type banded struct {
	volumes []slicemap.Volume
	rows    int // of a band, without its margins
}

// bandMargin is how many rows above and below a band its silhouettes look at.
const bandMargin = 1

func shaderView(name string, shaderOf func(*Frame) spirv.VoxelShader) View {
	return View{
		Name:           name,
		NeedsTriangles: true,
		Prepare:        func(f *Frame) { f.Fail(State[banded](f).prepare(f, shaderOf(f).Source)) },
		Sample:         func(f *Frame) { State[banded](f).shade(f, shaderOf(f).Code) },
	}
}

// prepare finds the volumes that a voxel shader's source reads, and makes room for one band of them.
func (b *banded) prepare(f *Frame, source string) error {
	program, err := voxelshader.Expand("voxel shader", source)
	if err != nil {
		return err
	}
	b.volumes = nil
	for _, v := range program.Volumes {
		b.volumes = append(b.volumes, slicemap.Volume{Volume: v})
	}
	plan := f.cameraPlan(b.volumes...)
	b.rows, err = plan.BandRows(f.Pipelines.Device.Info().Limits, spirv.Square, 2*bandMargin)
	if err != nil {
		return err
	}
	f.slicemap().Begin(f.Recorder, f.Subject.Scene, plan.Band(0, b.rows+2*bandMargin))
	return nil
}

// shade records one sample: for each band it draws the slicemap, and runs the voxel shader on it.
func (b *banded) shade(f *Frame, code spirv.Shader) {
	plan := f.cameraPlan(b.volumes...)
	plan.Centre[0] -= float64(f.Shot.Jitter[0])
	plan.Centre[1] -= float64(f.Shot.Jitter[1])
	pipeline := f.Compute(code, pass.Variant{Mode: int(plan.Spacing)})
	for first := 0; first < f.Height && f.Err() == nil; first += b.rows {
		top := int32(first - bandMargin)
		f.slicemap().Record(f.Recorder, f.Subject.Scene, plan.Band(int(top), b.rows+2*bandMargin))
		args := vk.Args{Buffers: f.slicemap().Buffers(), Push: vk.BytesOf(&top)}
		f.shadeRows(pipeline, args, first, min(first+b.rows, f.Height))
		f.Mark("voxel shader")
	}
}

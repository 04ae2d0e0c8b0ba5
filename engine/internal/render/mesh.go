package render

import (
	"maps"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

var surfelFormats = []vk.Format{vk.RGBA32F, vk.Depth32}

// DrawTriangles draws all of the subject's posed triangles, with a vertex shader that
// includes triangles.glsl.
func (f *Frame) DrawTriangles(p *vk.Pipeline, args vk.Args, canvas *vk.Canvas) {
	for _, layer := range f.Subject.Groups {
		buffers := pass.Buffers{
			"Shots": f.shots, "TriangleBatches": layer.Pose.TriangleBatches, "Triangles": layer.Pose.Triangles, "Vertices": layer.Pose.Vertices,
		}
		for _, name := range []string{"Materials", "Corners", "Texels"} {
			buffers[name] = f.orStandIn(layer.Materials[name])
		}
		maps.Copy(buffers, args.Buffers)
		f.Draw(p, vk.Args{Buffers: buffers, Push: args.Push}, canvas, 3*spirv.Strip*f.Pipelines.ItemsAThread(), layer.Pose.Batches)
	}
}

// drawMesh finds what each pixel sees of the triangles. Beside voxels they are not
// cut, so that a cut lays them bare.
func (f *Frame) drawMesh() {
	mode := int(pass.Bit(f.Subject.HasHoles)) * spirv.MeshHoles
	if c, _ := f.place(volume.Albedo); c.Name != "" || f.Subject.HasHoles {
		mode |= spirv.MeshMaterials
	}
	isCut := pass.Bit(f.Parts&Voxels == 0)
	f.ReserveCanvas(&f.canvas, vk.Extent{Width: f.Width, Height: f.Height, Layers: 1}, surfelFormats...)
	f.Clear(f.canvas)
	p := f.Graphics(spirv.RenderMeshVert, spirv.RenderMeshFrag, pass.Variant{Mode: mode}, vk.Graphics{Formats: surfelFormats})
	f.DrawTriangles(p, vk.Args{Push: vk.BytesOf(&isCut)}, f.canvas)
	f.CopyImage(f.surfels, 0, f.canvas, 0)
	f.Mark("triangles")
}

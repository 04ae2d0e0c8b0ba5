package render

import (
	"maps"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// surfelFormats are those of the canvas for surfels. A surfel is what one pixel sees of the triangles.
var surfelFormats = []vk.Format{vk.RGBA32F, vk.Depth32}

// DrawTriangles draws all of the subject's posed triangles on canvas. The vertex shader of p must
// include triangles.glsl, whose buffers args need not have.
func (f *Frame) DrawTriangles(p *vk.Pipeline, args vk.Args, canvas *vk.Canvas) {
	f.Label("triangles")
	for _, group := range f.Subject.Scene.Groups {
		buffers := pass.Buffers{
			"Shots":           f.shots,
			"TriangleBatches": group.Pose.TriangleBatches,
			"Triangles":       group.Pose.Triangles,
			"Vertices":        group.Pose.Vertices,
			"Materials":       f.orStandIn(group.Materials["Materials"]),
			"Corners":         f.orStandIn(group.Materials["Corners"]),
			"Charts":          f.orStandIn(group.Materials["Charts"]),
			"Texels":          f.orStandIn(group.Materials["Texels"]),
		}
		maps.Copy(buffers, args.Buffers)
		f.DrawBatches(p, vk.Args{Buffers: buffers, Push: args.Push}, canvas, group.Pose.Batches, group.Pose.Layers())
	}
}

// reserveSurfels must come before [Frame.drawMesh]. A view calls it if it draws the mesh although
// that is not among its parts.
func (f *Frame) reserveSurfels() {
	f.Reserve(&f.surfels, "picture's triangles", f.Width*f.Height*sampleBytes)
}

// drawMesh finds each pixel's surfel.
func (f *Frame) drawMesh() {
	var variant pass.Variant
	if f.Subject.AlphaCut {
		variant.Mode |= spirv.MeshHoles
	}
	_, _, hasAlbedo := f.Subject.Layout.Find(volume.Albedo)
	if hasAlbedo || f.Subject.AlphaCut {
		variant.Mode |= spirv.MeshMaterials
	}
	// Beside voxels the triangles are not cut, so that a cut lays them bare.
	isCut := pass.Bit(!f.shows(Voxels))

	f.clearCanvas()
	pipeline := f.Graphics(spirv.RenderMeshVert, spirv.RenderMeshFrag, variant, vk.Graphics{Formats: surfelFormats})
	f.DrawTriangles(pipeline, vk.Args{Push: vk.BytesOf(&isCut)}, f.canvas)
	f.copySurfels()
}

func (f *Frame) clearCanvas() {
	f.ReserveCanvas(&f.canvas, vk.Extent{Width: f.Width, Height: f.Height, Layers: 1}, surfelFormats...)
	f.Clear(f.canvas)
}

// copySurfels copies the canvas to where a view's shader reads it.
func (f *Frame) copySurfels() {
	f.CopyImage(f.surfels, 0, f.canvas, 0)
	f.Mark("triangles")
}

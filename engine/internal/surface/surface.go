// Package surface finds the voxels that triangles touch.
//
// It takes the snapped triangles of a [pose.Pass]. [Pass] turns them into a list of
// fragments, from which package tree builds. A fragment is the position and the mask of one
// brick of 4x4x4 voxels; the list is in no order, and may name a brick many times.
// [Crossings] turns them into the places where columns of voxels cross them, from which
// package solid fills. Package frame records both.
//
// A triangle is seen along its dominant axis. In that view a stamp is 4x4 columns of voxels,
// and a patch is 4x4 stamps. Each triangle takes one of three paths, by its size:
//
//   - A small one is voxelized at once, by the thread that classifies it.
//   - One above [Settings.Cutoff] is rasterized, with one pixel for each stamp.
//   - Any other is split into patches, and one thread voxelizes each patch.
//
// All three set the same voxels, by the exact overlap tests in shaders/surface.
package surface

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// maxCanvas is the side, in pixels, of a canvas that every device can draw to. On a larger
// one, vertices would also lose the precision that dilating a triangle counts on.
const maxCanvas = 4096

// Pass voxelizes surfaces. The zero Pass is ready for [Pass.Reset].
type Pass struct {
	Fragments pass.List

	// Owners holds, at the index of each fragment, the vertices of its triangle. It is only
	// written with [Settings.Owners].
	Owners *vk.Buffer

	splitter splitter
	canvas   *vk.Canvas
}

// Reset empties the list of fragments, and sizes it for workload.
func (p *Pass) Reset(r *pass.Recorder, workload pose.Workload, s Settings) {
	p.Fragments.Reset(r, "fragments", pass.Guess(workload.Cubes(volume.BrickSize)))
	ownersBytes := 0
	if s.Owners {
		ownersBytes = p.Fragments.Buffer.Size()
	}
	r.Reserve(&p.Owners, "fragments' triangles", ownersBytes)
}

// Record appends the fragments of the triangles of source.
//
// A world can spread the triangles over several frames. They are then divided into the given
// number of equal shares, and Record takes the one at index share. For all, pass 0 and 1.
func (p *Pass) Record(r *pass.Recorder, source Source, s Settings, share, shares int) {
	posed, workload := source.Pose, source.Workload
	r.Label("surface")
	canvasSide := min(s.windowStamps(), maxCanvas)
	if s.Windows != nil { // they differ from frame to frame, and a larger canvas does no harm
		canvasSide = max(canvasSide, p.canvas.Extent().Width)
	}
	mayRasterize := s.mayRasterize(workload)
	if mayRasterize {
		r.ReserveCanvas(&p.canvas, vk.Extent{Width: canvasSide, Height: canvasSide, Layers: 1})
	}

	firstBatch := posed.Batches * share / shares
	endBatch := posed.Batches * (share + 1) / shares
	push := s.pushConstants(firstBatch, endBatch)
	push.CanvasSize = int32(canvasSide)
	buffers := pass.Buffers{"Fragments": p.Fragments.Buffer, "Owners": p.Owners}
	args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
	variant := s.variant()

	p.Fragments.Reopen()
	p.splitter.record(r, source, s, variant, buffers, push)
	if !s.rasterizesAll() {
		p.splitter.patches.DispatchEach(r, spirv.SurfacePatches, variant, args)
		r.Mark("compute")
	}
	if mayRasterize {
		p.rasterize(r, workload, s, push, buffers)
		r.Mark("raster")
	}
	p.splitter.large.ReadCount(r)
}

// rasterize draws the large triangles, with a pixel for each stamp. If the window has more
// stamps than the canvas has pixels, it moves the canvas across the window and draws again.
func (p *Pass) rasterize(r *pass.Recorder, workload pose.Workload, s Settings, push spirv.SurfaceArgs, buffers pass.Buffers) {
	cost := pass.CostOf(spirv.SurfaceRasterFrag, int(workload.Cubes(stampSize)))
	pipeline := r.Graphics(spirv.SurfaceRasterVert, spirv.SurfaceRasterFrag, s.variant(), vk.Graphics{})
	for y := 0; y < s.windowStamps(); y += maxCanvas {
		for x := 0; x < s.windowStamps(); x += maxCanvas {
			push.CanvasAt = [2]int32{int32(x), int32(y)}
			args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
			p.splitter.large.Draw(r, pipeline, args, p.canvas, cost)
		}
	}
}

// Rasterized returns how many triangles the last finished [Pass.Record] sent to the rasterizer.
func (p *Pass) Rasterized() int { return p.splitter.large.Count() }

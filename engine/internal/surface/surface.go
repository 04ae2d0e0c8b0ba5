// Package surface turns posed triangles into a list of fragments: bricks of
// 4x4x4 voxels, in no order and with repeats.
package surface

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// maxCanvas is the size that every device can draw to. Beyond it, vertices would
// also lose the precision that dilation counts on.
const maxCanvas = 4096

// Settings say which voxels to find, and by which path.
type Settings struct {
	Dims   [3]int
	Window pass.Window // it starts at a brick
	Thin   bool

	// Owners keeps the triangle of each fragment, which then cannot merge.
	Owners bool

	// Cutoff is the projected area, in voxels, above which a triangle is
	// rasterized. If it is negative, all are.
	Cutoff float64
}

// Pass voxelizes surfaces.
type Pass struct {
	Fragments pass.List
	Owners    *vk.Buffer // at each fragment's index, its triangle's vertices

	splitter
	canvas *vk.Canvas
}

// Reset empties the list of fragments.
func (p *Pass) Reset(r *pass.Recorder, load pose.Workload, s Settings) {
	p.Fragments.Reset(r, "fragments", pass.Guess(load.Cubes(volume.BrickSize)))
	size := 0
	if s.Owners {
		size = p.Fragments.Buffer.Size()
	}
	r.Reserve(&p.Owners, "fragments' triangles", size)
}

// Record appends the fragments of one of so many equal shares of the triangles.
func (p *Pass) Record(r *pass.Recorder, in *pose.Pass, load pose.Workload, s Settings, share, shares int) {
	variant, onlyRaster := pass.Variant{Sampling: spirv.SampleConservative}, s.Cutoff < 0
	if s.Thin {
		variant.Sampling = spirv.SampleThin
	}
	if s.Owners {
		variant.Mode = spirv.WithOwners
	}
	// A triangle of legs L has an area of L²/2 at most.
	draws := load.Longest*load.Longest/2 > s.Cutoff
	size := min(s.tiles(), maxCanvas)
	if draws {
		r.ReserveCanvas(&p.canvas, vk.Extent{Width: size, Height: size, Layers: 1})
	}
	push := s.args(in.Batches*share/shares, in.Batches*(share+1)/shares)
	push.CanvasSize = int32(size)
	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{"Fragments": p.Fragments.Buffer, "Owners": p.Owners}}

	p.Fragments.Reopen()
	p.split(r, in, load, s, variant, args, int(push.Batches))
	if !onlyRaster {
		p.patches.DispatchEach(r, spirv.SurfacePatches, variant, args)
		r.Mark("compute")
	}
	if draws {
		pipeline := r.Graphics(spirv.SurfaceRasterVert, spirv.SurfaceRasterFrag, variant, vk.Graphics{})
		for y := 0; y < s.tiles(); y += maxCanvas {
			for x := 0; x < s.tiles(); x += maxCanvas {
				push.CanvasAt = [2]int32{int32(x), int32(y)}
				p.large.Draw(r, pipeline, args, p.canvas)
			}
		}
		r.Mark("raster")
	}
	p.large.ReadCount(r)
}

// Rasterized returns the number of triangles that went to the rasterizer.
func (p *Pass) Rasterized() int { return p.large.Count() }

func (s Settings) args(firstBatch, endBatch int) spirv.SurfaceArgs {
	return spirv.SurfaceArgs{
		Dims: pass.Ints(s.Dims), First: pass.Ints(s.Window.First), Last: pass.Ints(s.Window.Last),
		FirstBatch: uint32(firstBatch), Batches: uint32(endBatch - firstBatch),
		Cutoff: float32(min(s.Cutoff, 1e20)), PatchUpTo: int32(min(math.Sqrt(2*max(s.Cutoff, 0)), spirv.PatchSize)),
	}
}

// tiles returns the length of the window's longest side, in tiles.
func (s Settings) tiles() int { return pass.CeilDiv(s.Window.Side(), volume.BrickSize) }

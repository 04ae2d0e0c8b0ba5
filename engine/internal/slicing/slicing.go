// Package slicing voxelizes by drawing into layered render targets, in one sweep
// along each axis: the two methods of Gaitatzes, Mavridis and Papaioannou, "Two
// Simple Single-pass GPU methods for Multi-channel Surface Voxelization of Dynamic
// Scenes". The targets are dense, so it goes through a grid cell by cell.
package slicing

import (
	"maps"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Settings say what to draw, and by which method.
type Settings struct {
	Dims    [3]int
	Clips   bool // fragments are clipped to their slice, and not triangles
	Painted bool // albedo and normal are drawn too
	Cuts    bool // alpha masks have holes; it needs Painted
}

// Source is the triangles to draw: one of so many equal shares of a pose's.
type Source struct {
	Pose          *pose.Pass
	Materials     pass.Buffers // if they are painted
	Share, Shares int
}

// Pass slices one set of triangles.
type Pass struct {
	runs [3]pass.List // of each sweep
}

// Begin comes before a recording's first draw.
func (p *Pass) Begin(r *pass.Recorder, t *Targets, load pose.Workload, s Settings) {
	t.reserve(r, s)
	for axis := range p.runs {
		p.runs[axis].Reset(r, "runs of slices", pass.Guess(float64(load.Triangles)+min(load.Perimeter/16, 1<<16)))
	}
}

// Draw leaves the voxels of a window, which lies within one cell, in the targets.
func (p *Pass) Draw(r *pass.Recorder, t *Targets, from Source, s Settings, window pass.Window) {
	push, in := s.args(window), from.Pose
	push.FirstBatch = uint32(in.Batches * from.Share / from.Shares)
	push.Batches = uint32(in.Batches*(from.Share+1)/from.Shares) - push.FirstBatch
	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
		"Vertices": in.Vertices, "Triangles": in.Triangles, "TriangleBatches": in.TriangleBatches,
		"RunsX": p.runs[0].Buffer, "RunsY": p.runs[1].Buffer, "RunsZ": p.runs[2].Buffer,
		"Layers": t.layers, "Bricks": t.bricks, "Paints": t.paints,
	}}
	maps.Copy(args.Buffers, from.Materials)

	r.Zero(t.bricks)
	for axis := range p.runs {
		p.runs[axis].Clear(r)
	}
	r.DispatchThreads(spirv.SlicingBin, pass.Variant{}, args, int(push.Batches)*spirv.Strip)
	for axis := range p.runs {
		runs := &p.runs[axis]
		push.Axis, args.Buffers["Runs"], args.Buffers["Owners"] = int32(axis), runs.Buffer, runs.Buffer
		r.Clear(t.canvas)
		runs.Draw(r, s.pipeline(r), args, t.canvas)
		t.copyLayers(r, s)
		s.eachBrick(r, spirv.SlicingMerge, args, window, axis)
	}
}

// Reset empties a list of fragments, and makes room for what [Targets.Collect] adds.
func Reset(r *pass.Recorder, out *surface.Pass, load pose.Workload, s Settings) {
	if !s.Painted {
		out.Fragments.Reset(r, "fragments", pass.Guess(2*load.Bricks()))
		r.Reserve(&out.Owners, "voxels' samples", 0)
		return
	}
	out.Fragments.Reset(r, "fragments", pass.Guess(load.Voxels()))
	r.Reserve(&out.Owners, "voxels' samples", out.Fragments.Buffer.Size())
}

// Collect appends the window that was drawn last to a list of fragments. If it is
// painted, each is one voxel, whose samples take the place of its triangle.
func (t *Targets) Collect(r *pass.Recorder, out *surface.Pass, s Settings, window pass.Window) {
	push := s.args(window)
	out.Fragments.Reopen()
	s.eachBrick(r, spirv.SlicingCollect, vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
		"Bricks": t.bricks, "Paints": t.paints, "Fragments": out.Fragments.Buffer, "Samples": out.Owners,
	}}, window, 2)
}

func (s Settings) pipeline(r *pass.Recorder) *vk.Pipeline {
	geometry, fragment, mode := spirv.SlicingStripsGeom, spirv.SlicingPlainFrag, 0
	if s.Clips {
		geometry, mode = spirv.SlicingCopiesGeom, spirv.ClipsFragments
	}
	if s.Painted {
		fragment, mode = spirv.SlicingPaintedFrag, mode|int(pass.Bit(s.Cuts))*spirv.CutsMasks
	}
	return r.Graphics(spirv.SlicingRunVert, fragment, pass.Variant{Mode: mode}, vk.Graphics{Geometry: []byte(geometry), Formats: s.formats(), KeepMax: true})
}

// eachBrick runs a thread for each brick from the cell's corner to the window's end,
// with a row of workgroups for each layer of them along an axis.
func (s Settings) eachBrick(r *pass.Recorder, shader spirv.Shader, args vk.Args, window pass.Window, axis int) {
	bricks := func(a int) int { return window.Last[a%3]%spirv.CellSize/volume.BrickSize + 1 }
	variant := pass.Variant{Mode: int(pass.Bit(s.Painted)) * spirv.Painted}
	r.Dispatch(r.Compute(shader, variant), args, pass.CeilDiv(bricks(axis+1)*bricks(axis+2), pass.GroupSize), bricks(axis))
}

func (s Settings) args(window pass.Window) spirv.SlicingArgs {
	return spirv.SlicingArgs{
		Dims: pass.Ints(s.Dims), Side: int32(s.side()), Corner: pass.Ints(cornerOf(window.First)),
		First: pass.Ints(window.First), Last: pass.Ints(window.Last),
	}
}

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
	Dims           [3]int // of the grid
	ClipsFragments bool   // fragments are clipped to their slice; otherwise triangles are
	WithChannels   bool   // albedo and normal are drawn too
	AlphaCut       bool   // alpha masks have holes; it needs WithChannels
}

// Source is the triangles to draw. Those of Pose are divided into Turns equal parts, and the part
// with the index Turn is drawn.
type Source struct {
	Pose        *pose.Pass
	Materials   pass.Buffers // only needed with [Settings.WithChannels]
	Turn, Turns int
}

// batches returns the range of the pose's triangle batches that is drawn in this turn.
func (s Source) batches() (first, count int) {
	first = s.Pose.Batches * s.Turn / s.Turns
	end := s.Pose.Batches * (s.Turn + 1) / s.Turns
	return first, end - first
}

// Pass slices one set of triangles.
type Pass struct {
	// runs has a list for each sweep. An item is a triangle and a run of the slices that it spans.
	runs [3]pass.List
}

// Begin makes room in t and in the pass, for triangles that amount to workload. It must come before
// a recording's first [Pass.Draw].
func (p *Pass) Begin(r *pass.Recorder, t *Targets, workload pose.Workload, s Settings) {
	// Every triangle makes a run, and a long one makes more.
	const perimeterPerRun, mostExtraRuns = 16, 1 << 16
	runs := float64(workload.Triangles) + min(workload.Perimeter/perimeterPerRun, mostExtraRuns)

	t.reserve(r, s)
	for axis := range p.runs {
		p.runs[axis].Reset(r, "runs of slices", pass.Guess(runs))
	}
}

// Draw voxelizes the triangles of from, and leaves the voxels of window in t. window must lie
// within one cell.
func (p *Pass) Draw(r *pass.Recorder, t *Targets, from Source, s Settings, window pass.Window) {
	r.Label("slices")
	firstBatch, batches := from.batches()
	push := s.pushFor(window)
	push.FirstBatch = uint32(firstBatch)
	push.Batches = uint32(batches)
	args := vk.Args{Push: vk.BytesOf(&push), Buffers: p.buffers(t, from)}

	r.Zero(t.bricks)
	for axis := range p.runs {
		p.runs[axis].Clear(r)
	}

	// Give each triangle to the sweep along the axis that it faces most.
	r.DispatchThreads(spirv.SlicingBin, pass.Variant{}, args, batches*spirv.Strip)

	// Draw each sweep into the layers, and merge those into the cell.
	for axis := range p.runs {
		runs := &p.runs[axis]
		push.Axis = int32(axis)
		args.Buffers["Runs"] = runs.Buffer
		args.Buffers["Owners"] = runs.Buffer
		r.Clear(t.canvas)
		runs.Draw(r, s.pipeline(r), args, t.canvas, pass.DrawCost(runs.Expected(), t.canvas, 1))
		t.copyLayers(r, s)
		s.dispatchBricks(r, spirv.SlicingMerge, args, window, axis)
	}
}

func (p *Pass) buffers(t *Targets, from Source) pass.Buffers {
	buffers := pass.Buffers{
		"Vertices":        from.Pose.Vertices,
		"Triangles":       from.Pose.Triangles,
		"TriangleBatches": from.Pose.TriangleBatches,
		"RunsX":           p.runs[0].Buffer,
		"RunsY":           p.runs[1].Buffer,
		"RunsZ":           p.runs[2].Buffer,
		"Layers":          t.layers,
		"Bricks":          t.bricks,
		"Paints":          t.samples,
	}
	maps.Copy(buffers, from.Materials)
	return buffers
}

// Reset empties the fragments of out, and makes room for those that [Targets.Collect] will add for
// triangles that amount to workload.
func Reset(r *pass.Recorder, out *surface.Pass, workload pose.Workload, s Settings) {
	if !s.WithChannels {
		out.Fragments.Reset(r, "fragments", pass.Guess(2*workload.Bricks()))
		r.Reserve(&out.Owners, "voxels' samples", 0)
		return
	}
	out.Fragments.Reset(r, "fragments", pass.Guess(workload.Voxels()))
	r.Reserve(&out.Owners, "voxels' samples", out.Fragments.Buffer.Size())
}

// Collect appends the voxels of window, which was drawn last, to the fragments of out. With
// s.WithChannels, each fragment is one voxel, and out.Owners gets its sample in place of a triangle.
func (t *Targets) Collect(r *pass.Recorder, out *surface.Pass, s Settings, window pass.Window) {
	const zAxis = 2
	out.Fragments.Reopen()
	push := s.pushFor(window)
	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
		"Bricks":    t.bricks,
		"Paints":    t.samples,
		"Fragments": out.Fragments.Buffer,
		"Samples":   out.Owners,
	}}
	s.dispatchBricks(r, spirv.SlicingCollect, args, window, zAxis)
}

// pipeline returns the graphics pipeline of a sweep. The paper's two methods differ in their
// geometry shader: one cuts a triangle into a strip for each slice, and the other copies it whole.
func (s Settings) pipeline(r *pass.Recorder) *vk.Pipeline {
	var variant pass.Variant
	geometry := spirv.SlicingStripsGeom
	if s.ClipsFragments {
		geometry = spirv.SlicingCopiesGeom
		variant.Mode |= spirv.ClipsFragments
	}
	fragment := spirv.SlicingPlainFrag
	if s.WithChannels {
		fragment = spirv.SlicingPaintedFrag
	}
	if s.WithChannels && s.AlphaCut {
		variant.Mode |= spirv.CutsMasks
	}
	state := vk.Graphics{Geometry: []byte(geometry), Formats: s.formats(), KeepMax: true}
	return r.Graphics(spirv.SlicingRunVert, fragment, variant, state)
}

// dispatchBricks runs a thread for each brick from the cell's corner to the end of window. Each
// layer of bricks along axis gets a row of workgroups.
func (s Settings) dispatchBricks(r *pass.Recorder, shader spirv.Shader, args vk.Args, window pass.Window, axis int) {
	var bricks [3]int
	for a, last := range window.Last {
		bricks[a] = (last%spirv.CellSize)/volume.BrickSize + 1
	}
	bricksPerLayer := bricks[(axis+1)%3] * bricks[(axis+2)%3]

	var variant pass.Variant
	if s.WithChannels {
		variant.Mode = spirv.Painted
	}
	r.Dispatch(r.Compute(shader, variant), args, pass.CeilDiv(bricksPerLayer, pass.GroupSize), bricks[axis])
}

// pushFor returns the push constants that all shaders share for a window.
func (s Settings) pushFor(window pass.Window) spirv.SlicingArgs {
	return spirv.SlicingArgs{
		Dims:   pass.Ints(s.Dims),
		Side:   int32(s.side()),
		Corner: pass.Ints(cellCorner(window.First)),
		First:  pass.Ints(window.First),
		Last:   pass.Ints(window.Last),
	}
}

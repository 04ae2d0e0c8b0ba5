package pass

import (
	"cmp"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// Windows and amdgpu reset a device that spends two seconds on one submission. So a recorder
// adds up what its commands cost, and starts another submission before they come near that. A
// command that is too costly by itself is cut into chunks. Neither changes a result.
//
// A cost is the time that lavapipe takes on two cores, on the high side. That stands for
// the slowest GPU, and can be checked without one.

const (
	// submissionCost is the most that one submission should cost.
	submissionCost = 400 * time.Millisecond

	// mostChunks keeps the products in shaders/list/seal.comp within 32 bits.
	mostChunks = 512

	// usualItemCost is that of an item of a shader that itemCosts does not name.
	usualItemCost = 50 * time.Nanosecond

	// bytesPerNanosecond is the speed of filling or copying memory.
	bytesPerNanosecond = 2

	drawnTriangleCost = 800 * time.Nanosecond
	drawnPixelCost    = 50 * time.Nanosecond
)

// itemCosts has the cost of one item of a list, or else of one thread, in the costlier shaders.
// The numbers are nanoseconds.
var itemCosts = map[spirv.Shader]time.Duration{
	spirv.SurfacePatches:      2000,
	spirv.SurfaceCrossings:    2000,
	spirv.SurfaceRasterFrag:   600, // a stamp
	spirv.SurfaceClassify:     100, // a triangle
	spirv.SurfaceSplit:        300,
	spirv.SurfaceSheets:       150, // a stamp or a sheet
	spirv.ChannelCut:          1500,
	spirv.ChannelGather:       1500,
	spirv.ChannelSole:         800,
	spirv.ChannelCrispMain:    500,
	spirv.ChannelCrispWalls:   500,
	spirv.ChannelCrispLayers:  800,
	spirv.ChannelCrispResolve: 300,
	spirv.ChannelCrispOpen:    2000,
	spirv.ChannelFilter:       1500,
	spirv.ChannelNumber:       500,
	spirv.ChannelShadow:       500,
	spirv.SolidWindNodes:      600,
	spirv.SolidWindBricks:     1000,
	spirv.SolidLabel:          200,
	spirv.SolidJoin:           500,
	spirv.TreeSurvey:          80,
	spirv.TreeBricks:          80,
	spirv.TreeWalk:            200,
	spirv.TreeGraft:           5000,
	spirv.ChannelRelit:        300,
	spirv.PoseDeform:          500,
	spirv.ChannelResolve:      300,
	spirv.SlicingBin:          300,
	spirv.QueryList:           500,
}

// CostOf returns the cost of running shader on the given number of items.
func CostOf(shader spirv.Shader, items int) time.Duration {
	return cmp.Or(itemCosts[shader], usualItemCost) * time.Duration(items)
}

// RayWeight returns how many times as much a ray costs in a grid of dims voxels as in a small one.
func RayWeight(dims [3]int) int {
	const smallSide = 1024
	return CeilDiv(Whole(dims).Side(), smallSide)
}

func (p *Pipelines) submissionCost() time.Duration { return cmp.Or(p.ForceSplits, submissionCost) }

// Spend announces the cost of the next command. If the submission has no room for that, the
// command goes into the next one. Fill, Copy, DispatchThreads, DrawBatches and the
// methods of [List] call it themselves. The other commands of package vk do not.
func (r *Recorder) Spend(cost time.Duration) {
	if r.spent > 0 && r.spent+cost > r.Pipelines.submissionCost() {
		r.Split()
		r.spent = 0
	}
	r.spent += cost
}

// chunksFor returns into how many chunks work of the given cost must be cut.
func (r *Recorder) chunksFor(cost time.Duration) int {
	if !r.CanSplit() {
		return 1
	}
	chunks := CeilDiv(int(cost), int(r.Pipelines.submissionCost()))
	return min(max(chunks, 1), mostChunks)
}

// InChunks cuts the items from 0 up to items into runs that each fit a submission, and calls
// record for each run. cost is that of all items.
func (r *Recorder) InChunks(items int, cost time.Duration, record func(first, count int)) {
	chunks := min(r.chunksFor(cost), items)
	for chunk := range chunks {
		first := items * chunk / chunks
		end := items * (chunk + 1) / chunks
		r.Spend(cost / time.Duration(chunks))
		record(first, end-first)
	}
}

// DispatchUncosted is [Recorder.DispatchThreads] for a caller that has spent the cost itself, such
// as through [Recorder.InChunks].
func (r *Recorder) DispatchUncosted(shader spirv.Shader, variant Variant, args vk.Args, threads int) {
	workgroups := CeilDiv(threads, GroupSize)
	if workgroups <= 0 {
		return
	}
	columns := min(workgroups, spirv.GroupsPerRow)
	rows := CeilDiv(workgroups, spirv.GroupsPerRow)
	r.Dispatch(r.Compute(shader, variant), args, columns, rows)
}

// DrawBatches draws the given number of triangle batches onto canvas, in chunks. Each batch
// is one instance of the draw. About as many triangles as layers says cover one pixel.
func (r *Recorder) DrawBatches(pipeline *vk.Pipeline, args vk.Args, canvas *vk.Canvas, batches, layers int) {
	trianglesPerBatch := spirv.Strip * r.Pipelines.ItemsPerThread()
	cost := DrawCost(batches*trianglesPerBatch, canvas, layers)
	r.InChunks(batches, cost, func(first, count int) {
		r.DrawInstances(pipeline, args, canvas, 3*trianglesPerBatch, first, count)
	})
}

// DrawCost returns the cost of drawing triangles onto canvas, in so many layers over each other.
func DrawCost(triangles int, canvas *vk.Canvas, layers int) time.Duration {
	const fewestLayers = 8
	extent := canvas.Extent()
	pixels := extent.Width * extent.Height * extent.Layers * max(layers, fewestLayers)
	return drawnTriangleCost*time.Duration(triangles) + drawnPixelCost*time.Duration(pixels)
}

// Copy is [vk.Commands.Copy], and counts its cost.
func (r *Recorder) Copy(dst *vk.Buffer, dstOffset int, src *vk.Buffer, srcOffset, size int) {
	r.Spend(time.Duration(size / bytesPerNanosecond))
	r.Commands.Copy(dst, dstOffset, src, srcOffset, size)
}

// Fill is [vk.Commands.Fill], and counts its cost.
func (r *Recorder) Fill(b *vk.Buffer, offset, size int, word uint32) {
	r.Spend(time.Duration(size / bytesPerNanosecond))
	r.Commands.Fill(b, offset, size, word)
}

// Begin is [vk.Commands.Begin], and starts counting costs anew.
func (r *Recorder) Begin() {
	r.spent = 0
	r.Commands.Begin()
}

package pass

import (
	"cmp"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// Windows and amdgpu reset a device that spends two seconds on one submission. So a recorder
// adds up what its commands cost, and starts another submission before they come near that. A
// command that is too costly by itself is cut into slices. Neither changes a result.
//
// A cost is the time that lavapipe takes on two cores, on the high side. That stands for
// the slowest GPU, and can be checked without one.

const (
	// submissionCost is the most that one submission should cost.
	submissionCost = 400 * time.Millisecond

	// mostSlices keeps the products in shaders/list/seal.comp within 32 bits.
	mostSlices = 512

	// usualItemCost is that of an item of a shader that itemCosts does not name.
	usualItemCost = 50 * time.Nanosecond

	// bytesPerNanosecond is the speed of filling memory.
	bytesPerNanosecond = 2

	drawnTriangleCost = 800 * time.Nanosecond
	drawnPixelCost    = 400 * time.Nanosecond // of a canvas, with some layers of triangles on it
)

// itemCosts has the cost of one item of a list, or else of one thread, in the costlier shaders.
var itemCosts = map[spirv.Shader]time.Duration{
	spirv.SurfacePatches:    2000,
	spirv.SurfaceCrossings:  2000,
	spirv.SurfaceRasterFrag: 600, // a stamp
	spirv.SurfaceClassify:   100, // a triangle
	spirv.SurfaceSplit:      300,
	spirv.ChannelCut:        1500,
	spirv.ChannelGather:     1500,
	spirv.ChannelFilter:     1500,
	spirv.ChannelNumber:     500,
	spirv.ChannelShadow:     500,
	spirv.SolidWind:         1000,
	spirv.SolidLabel:        200,
	spirv.SolidJoin:         500,
	spirv.TreeSurvey:        80,
	spirv.TreeBricks:        80,
	spirv.TreeWalk:          200,
	spirv.QueryList:         500,
}

// CostOf returns the cost of running shader on the given number of items.
func CostOf(shader spirv.Shader, items int) time.Duration {
	return cmp.Or(itemCosts[shader], usualItemCost) * time.Duration(items)
}

// RayCost returns cost, which is that of some rays through a small grid, for a grid of dims voxels.
func RayCost(cost time.Duration, dims [3]int) time.Duration {
	const smallSide = 1024
	return cost * time.Duration(CeilDiv(Whole(dims).Side(), smallSide))
}

func (p *Pipelines) submissionCost() time.Duration { return cmp.Or(p.ForceSplits, submissionCost) }

// Spend announces the cost of the next command. If the submission has no room for that, the
// command goes into the next one. The recorder's own methods call it themselves.
func (r *Recorder) Spend(cost time.Duration) {
	if r.spent > 0 && r.spent+cost > r.Pipelines.submissionCost() {
		r.Split()
		r.spent = 0
	}
	r.spent += cost
}

// slicesFor returns into how many slices work of the given cost must be cut.
func (r *Recorder) slicesFor(cost time.Duration) int {
	if !r.CanSplit() {
		return 1
	}
	slices := CeilDiv(int(cost), int(r.Pipelines.submissionCost()))
	return min(max(slices, 1), mostSlices)
}

// InSlices cuts the items from 0 up to items into runs that each fit a submission, and calls
// record for each run. cost is that of all items.
func (r *Recorder) InSlices(items int, cost time.Duration, record func(first, count int)) {
	slices := min(r.slicesFor(cost), items)
	for slice := range slices {
		first := items * slice / slices
		end := items * (slice + 1) / slices
		r.Spend(cost / time.Duration(slices))
		record(first, end-first)
	}
}

// DispatchSlices is [Recorder.DispatchThreads] for a shader that can start at any item, and
// so in slices. It runs threadsPerItem threads for each of items, whose cost in all is cost.
// Before each dispatch it calls aim, which must put the slice into the push constants of args.
func (r *Recorder) DispatchSlices(
	shader spirv.Shader, variant Variant, args vk.Args, items, threadsPerItem int, cost time.Duration,
	aim func(first, count int),
) {
	r.InSlices(items, cost, func(first, count int) {
		aim(first, count)
		r.dispatchRows(shader, variant, args, count*threadsPerItem)
	})
}

// DrawBatches draws the given number of triangle batches onto canvas, in slices. Each batch
// is one instance of the draw.
func (r *Recorder) DrawBatches(pipeline *vk.Pipeline, args vk.Args, canvas *vk.Canvas, batches int) {
	trianglesPerBatch := spirv.Strip * r.Pipelines.ItemsPerThread()
	cost := drawCost(batches*trianglesPerBatch, pixelsOf(canvas))
	r.InSlices(batches, cost, func(first, count int) {
		r.DrawInstances(pipeline, args, canvas, 3*trianglesPerBatch, first, count)
	})
}

func drawCost(triangles, pixels int) time.Duration {
	return drawnTriangleCost*time.Duration(triangles) + drawnPixelCost*time.Duration(pixels)
}

func pixelsOf(canvas *vk.Canvas) int {
	extent := canvas.Extent()
	return extent.Width * extent.Height * extent.Layers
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

package tiler

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// The budget predicts a tile's memory and time from its workload. A wrong prediction
// costs time alone: a tile that proves too large is split, and done again.

const mebibyte = 1 << 20

// Bytes on the device, with the headroom that lists and pools start with.
const (
	fixedBytes        = 1 * mebibyte // the small buffers of every frame
	smallestTileBytes = 2 * mebibyte // below it, a tile is not worth a submission

	vertexBytes   = 28 // its position, and its place on the lattice
	triangleBytes = 12 // its indices
	listItemBytes = 20 // a fragment or a patch
	brickBytes    = 20 // its cell, and its share of the nodes and of the directory

	// With channels or alpha cuts.
	vertexAttributeBytes = 32 // its colour, its place in the texture and its normal
	fragmentOwnerBytes   = 45 // its triangle, its brick and its pieces
	sharedBrickBytes     = 20 // its first row, its shared voxels and their first slot
	rowHeadroom          = 1.2
	voxelSumBytes        = 40
	voxelSampleBytes     = 40 // the slicing methods have a fragment for each voxel

	// With a fill.
	columnBytes     = 1  // its share of its stamp's chain and run
	sheetBytes      = 40 // in a chain, and in a run
	solidBrickBytes = 40 // in the filled tree, and in the lists of its levels
	floodBrickBytes = 80 // its regions, their labels and their parents

	// In the prepass, for rays alone.
	occluderBrickBytes = 10

	// bindingsAPrepass is about how many of its buffers are large. None can exceed a binding.
	bindingsAPrepass = 3
)

// Work is counted in the time that one fragment takes.
const (
	// mostWork keeps a submission short for a driver's watchdog, and lets a cancellation be felt soon.
	mostWork = 4e6

	crossingWorkAFace = 0.25
	columnWork        = 0.5
	gpuSpeedup        = 4 // a guess, on the low side

	// unsplitSide is that of a tile which is run however long it takes.
	unsplitSide = 16

	// slicedTileSide keeps a tile to a few cells, each of which looks at all its triangles.
	slicedTileSide = 2 * spirv.CellSize
)

// isLikelyToFit reports whether a cube is likely to fit the memory and one submission.
func (t *tiler) isLikelyToFit(c cube) bool {
	if c.isUniform() {
		return true
	}
	if t.Settings.Method.Slices() && c.window.Side() > slicedTileSide {
		return false
	}
	if t.predictBytes(c) > float64(t.Settings.Memory) {
		return false
	}
	return c.side <= unsplitSide || t.predictWork(c) <= mostWork
}

// wasTooLarge tells a tile that was too large from a device that has failed.
func (t *tiler) wasTooLarge(c cube, err error) bool {
	const surelyAvailable = 16 * mebibyte // a driver that cannot find this much has failed
	if errors.Is(err, pass.ErrOverLimit) {
		return true
	}
	return errors.Is(err, vk.ErrOutOfMemory) && t.predictBytes(c) > surelyAvailable
}

func (c cube) columns() float64 {
	size := c.window.Size()
	return float64(size[0]) * float64(size[1])
}

// predictBytes returns about how much device memory a cube takes.
func (t *tiler) predictBytes(c cube) float64 {
	own := c.workload()
	uploaded := c.columnWorkload()

	bytes := float64(fixedBytes + frame.TargetBytes(t.Settings.Method, t.Scene))
	bytes += vertexBytes*float64(uploaded.Vertices) + triangleBytes*float64(uploaded.Triangles)
	bytes += listItemBytes * (own.Cubes(volume.BrickSize) + own.Cubes(spirv.PatchSize))
	bytes += brickBytes * own.Bricks()
	if t.Scene.Library.ReadsMaterials() {
		bytes += t.predictChannelBytes(c)
	}
	if t.Scene.Fill != prepare.NoFill {
		bytes += t.predictFillBytes(c)
	}
	if !c.isWholeJob && t.prepass != nil {
		bytes += float64(t.prepass.occluder.Bytes())
	}
	return bytes
}

func (t *tiler) predictChannelBytes(c cube) float64 {
	own := c.workload()
	library := t.Scene.Library

	bytes := float64(library.TextureBytes())
	bytes += vertexAttributeBytes * float64(c.columnWorkload().Vertices)
	bytes += fragmentOwnerBytes * own.Cubes(volume.BrickSize)
	bytes += sharedBrickBytes * own.Bricks()
	bytes += rowHeadroom * own.Voxels() * float64(library.BytesPerVoxel())
	bytes += min(voxelSumBytes*own.Voxels(), float64(t.Settings.Memory)/channel.SumsMemoryDivisor)
	if t.Settings.Method.Slices() {
		bytes += voxelSampleBytes * own.Voxels()
	}
	return bytes
}

func (t *tiler) predictFillBytes(c cube) float64 {
	bricks := c.workload().Bricks()
	crossed := c.columnWorkload()

	bytes := columnBytes * c.columns()
	bytes += sheetBytes * crossed.Sheets()
	bytes += listItemBytes * crossed.Cubes(spirv.PatchSize)
	bytes += solidBrickBytes * bricks
	if t.Scene.Fill == prepare.Flood && c.isWholeJob {
		bytes += floodBrickBytes * bricks
	}
	return bytes
}

func (t *tiler) predictWork(c cube) float64 {
	own := c.workload()
	work := own.Cubes(volume.BrickSize)
	if len(t.Scene.Layout()) > 0 {
		work += own.Voxels()
	}
	if t.Scene.Library.Lit() {
		work += own.Voxels() * float64(len(t.Scene.Lights))
	}
	if t.Scene.Fill != prepare.NoFill {
		work += crossingWorkAFace*c.columnWorkload().Area + columnWork*c.columns()
	}
	if !t.pipelines.OnCPU() {
		work /= gpuSpeedup
	}
	return work
}

// predictPrepassBytes returns 0 if the tiles need no prepass.
func (t *tiler) predictPrepassBytes(root cube) float64 {
	bricks := root.triangles.Touching.Bricks()
	if t.Scene.Fill == prepare.Flood {
		return floodBrickBytes * bricks
	}
	if t.Scene.CastsRays() {
		return occluderBrickBytes * bricks
	}
	return 0
}

// checkMemory refuses, before any work, a job that no tiles can make fit.
func (t *tiler) checkMemory(root cube) error {
	need := float64(smallestTileBytes + t.Scene.Library.TextureBytes())
	limit := float64(t.Settings.Memory)
	what := "the textures and the smallest tile take"
	if targets := frame.TargetBytes(t.Settings.Method, t.Scene); targets > 0 {
		need += float64(targets)
		what = "the slicing methods' layers, " + what
	}
	willBeTiled := t.shardSide > 0 || !t.isLikelyToFit(root)
	if whole := t.predictPrepassBytes(root); whole > 0 && willBeTiled && need <= limit {
		need += whole
		limit = min(limit, bindingsAPrepass*float64(t.pipelines.Device.Info().Limits.StorageBytes))
		what = needsWholeTree + ", which takes"
	}
	if need <= limit {
		return nil
	}
	return fmt.Errorf("%w: %s about %.0f MiB, and the limit is %.0f MiB; "+
		"allow more memory, lower the resolution, or do without them",
		frame.ErrTooLarge, what, need/mebibyte, limit/mebibyte)
}

// checkMemoryBeside refuses an occluder that leaves the tiles no room. It may be far
// larger than [tiler.checkMemory] has predicted.
func (t *tiler) checkMemoryBeside(occluder *frame.Occluder) error {
	need := int64(occluder.Bytes() + smallestTileBytes + t.Scene.Library.TextureBytes())
	if need <= t.Settings.Memory {
		return nil
	}
	return fmt.Errorf("%w: with the smallest tile it takes %d bytes, and %d are allowed",
		pass.ErrOverLimit, need, t.Settings.Memory)
}

package frame

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// solidBranchBits make a node 4x4x4 children, as a brick is 4x4x4 voxels, so that the
// fills treat both alike.
const solidBranchBits = 2

// buildSolid builds the filled tree from the fragments of the resting group.
func (f *Frame) buildSolid(r *pass.Recorder) {
	rule := f.fillRule()
	source := f.resting.treeSource()
	crossed := []surface.Source{f.resting.crossingSource()}
	if len(f.caps.Loose) > 0 {
		r.Untimed(func() { f.findFragments(r, &f.caps, inOneTurn) })
		r.Mark("caps")
		crossed = append(crossed, f.caps.crossingSource())
		if !rule.Flood {
			// The inside ends at a cap, so the tree needs bricks there, though a cap sets no voxel.
			caps := f.caps.treeSource()
			source.EmptyBricks = caps.Fragments
			source.Bricks += caps.Bricks
		}
	}
	shape := tree.Shape{Dims: f.scene.Grid.Dims, BranchBits: solidBranchBits, Solid: true}
	f.solid.Build(r, shape, source)
	levels := f.fill.Begin(r, &f.solid)
	f.fillSolid(r, levels, crossed)
}

// fillSolid sets what is inside the solid tree, whose blocks are listed in levels.
func (f *Frame) fillSolid(r *pass.Recorder, levels []pass.List, crossed []surface.Source) {
	rule := f.fillRule()
	fillByWinding := func() {
		f.crossings.Record(r, f.surfaceSettings(&f.resting), crossed...)
		f.fill.FillByWinding(r, &f.solid, levels, &f.crossings, f.window(), rule)
	}
	if !rule.Flood || f.isTile() {
		fillByWinding()
		return
	}

	// Under a flood, winding numbers only tell which of the surface's own voxels have their
	// centres inside. They are counted before Enclose adds other voxels to the same bricks.
	// Without KeepSurface the rest of the surface is cleared, so the flood must have seen it.
	f.fill.Flood(r, &f.solid, levels)
	fillByWinding()
	f.fill.Enclose(r, &f.solid)
	if rule.KeepSurface {
		return
	}

	// The wall of a cavity has just lost the voxels whose centres are in the cavity. A second
	// flood fills the pockets that they leave.
	f.fill.Flood(r, &f.solid, levels)
	f.fill.Enclose(r, &f.solid)
}

func (g *group) crossingSource() surface.Source {
	return surface.Source{Pose: &g.onDevice.Pose, Workload: g.ColumnWorkload}
}

// Flood returns the voxels that walls enclose, without walls themselves. It is for a tiled
// job, and takes at most memory bytes on the device.
func Flood(ctx context.Context, pipelines *pass.Pipelines, walls *volume.Volume, memory int64) (*volume.Volume, error) {
	arena := pass.Arena{Limit: memory}
	defer arena.Release()
	r, err := pipelines.NewRecorder(&arena)
	if err != nil {
		return nil, err
	}
	defer r.Release()

	var flooded tree.Pass
	var fill solid.Pass
	before := tree.FromVolume(walls, true)
	err = r.RunUntilComplete(ctx, func() {
		flooded.Upload(r, before)
		levels := fill.Begin(r, &flooded)
		fill.Flood(r, &flooded, levels)
		fill.Enclose(r, &flooded)
	})
	if err != nil {
		return nil, err
	}
	after, err := flooded.Read()
	if err != nil {
		return nil, err
	}
	if err := after.Subtract(before); err != nil {
		return nil, err
	}
	return after.Occupancy(walls.Grid(), pass.Whole(walls.Grid().Dims))
}

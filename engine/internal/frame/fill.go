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
	source, crossed := f.solidSources(r, &f.resting, &f.caps)
	f.solid.Build(r, tree.Shape{Dims: f.scene.Grid.Dims, BranchBits: solidBranchBits, Solid: true}, source)
	f.fill.Begin(r)
	f.fillSolid(r, f.solid.Walk(r, false), crossed)
}

// solidSources finds the fragments of caps. It returns what a filled tree of surfaces and caps is
// built from, and the triangles whose crossings fill it.
func (f *Frame) solidSources(r *pass.Recorder, surfaces, caps *group) (tree.Source, []surface.Source) {
	source := f.treeSource(surfaces)
	crossed := []surface.Source{surfaces.surfaceSource(surfaces.ColumnWorkload)}
	if len(caps.Loose) == 0 {
		return source, crossed
	}
	r.Untimed(func() { f.findFragments(r, caps, inOneTurn) })
	r.Mark("caps")
	if !f.fillRule().Flood {
		// The inside ends at a cap, so the tree needs bricks there, though a cap sets no voxel.
		ofCaps := f.treeSource(caps)
		source.EmptyBricks = ofCaps.Fragments
		source.Bricks += ofCaps.Bricks
	}
	return source, append(crossed, caps.surfaceSource(caps.ColumnWorkload))
}

// fillSolid sets what is inside the solid tree, whose blocks are listed in levels.
func (f *Frame) fillSolid(r *pass.Recorder, levels []pass.List, crossed []surface.Source) {
	rule := f.fillRule()
	fillByWinding := func() {
		where := f.surfaceSettings(&f.resting)
		f.crossings.Record(r, where, crossed...)
		f.fill.FillByWinding(r, &f.solid, levels, &f.crossings, where, rule)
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

// CountOutside brings [Stats.CentresOutside] up to date, which a frame that can be edited does not
// do by itself.
func (f *Frame) CountOutside(ctx context.Context, r *pass.Recorder) error {
	if !f.fills() || !f.fillRule().NoteOutside {
		return nil
	}
	return r.RunUntilComplete(ctx, func() { f.fill.CountOutside(r, &f.solid) })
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
		fill.Begin(r)
		fill.Flood(r, &flooded, flooded.Walk(r, false))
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

package engine

import (
	"cmp"
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// frame takes triangles on the device to a finished tree, in one submission.
type frame struct {
	kit      *pass.Kit
	recorder pass.Recorder
	grid     volume.Grid
	settings surface.Settings

	pose    pose.Pass
	surface surface.Pass
	tree    tree.Pass

	lists surface.Tallies
	pool  tree.Tally
}

// guessSizes predicts how long the lists get. Tests replace it.
var guessSizes = func(load pose.Load) (sizes surface.Sizes, bricks int) {
	const most = 1 << 22 // before the device has shown that more is needed
	room := func(items float64) int { return int(min(1.25*items+1024, most)) }
	return surface.Sizes{
		Fragments: room(load.Cubes(4)),
		Patches:   room(min(load.Cubes(16), load.Perimeter/4+load.Area/128)),
		Triangles: room(min(float64(load.Triangles), load.Perimeter/4)),
	}, room(load.Area / 16)
}

// open uploads the instances, and makes room for a first try.
func (f *frame) open(kit *pass.Kit, instances []pose.Instance, grid volume.Grid, options Options) error {
	cutoff, err := options.cutoff(kit.Device.Info())
	if err != nil {
		return err
	}
	f.kit, f.grid = kit, grid
	f.settings = surface.Settings{
		Dims: grid.Dims, Last: volume.Coord{grid.Dims[0] - 1, grid.Dims[1] - 1, grid.Dims[2] - 1},
		Thin: options.Surface == Thin, Cutoff: cutoff,
	}
	if f.recorder, err = kit.NewRecorder(); err != nil {
		return err
	}
	if err := f.pose.Set(kit, instances, grid); err != nil {
		return err
	}
	sizes, bricks := guessSizes(f.pose.Load)
	if cutoff < 0 {
		sizes.Triangles = f.pose.Load.Triangles
	}
	return cmp.Or(f.surface.Reserve(kit, sizes, f.settings), f.tree.Reserve(kit, tree.ShapeOf(grid.Dims, cmp.Or(options.Branching, 4)), bricks))
}

// run builds the tree, again with more room for as long as something overflows.
func (f *frame) run(ctx context.Context) error {
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := f.recorder.Run(f.record); err != nil {
			return err
		}
		if !f.lists.Overflowed() && !f.pool.Overflowed() {
			return nil
		}
		if err := cmp.Or(f.surface.Grow(f.kit, &f.lists), f.tree.Grow(f.kit, f.pool)); err != nil {
			return err
		}
	}
}

func (f *frame) record() {
	r := f.recorder
	r.Mark("start")
	f.pose.Record(r)
	f.surface.Record(r, surface.Input{
		Vertices: f.pose.Vertices, Triangles: f.pose.Triangles, Batches: f.pose.TriangleBatches,
		BatchCount: f.pose.Batches, Longest: f.pose.Load.Longest,
	}, f.settings)
	f.tree.Record(r, f.surface.Fragments())
	f.surface.Read(r, &f.lists)
	f.tree.Read(r, &f.pool)
}

// volume reads the tree.
func (f *frame) volume() (*volume.Volume, error) {
	var b volume.Builder
	if err := f.tree.Blocks(f.pool, b.Add); err != nil {
		return nil, err
	}
	return b.Volume(f.grid)
}

// verify compares a volume with the reference's, for the same snapped triangles.
func (f *frame) verify(ctx context.Context, got *volume.Volume) error {
	triangles, err := f.pose.ReadTriangles()
	if err != nil {
		return fmt.Errorf("%w: %w", ErrMismatch, err)
	}
	var b volume.Builder
	if err := reference.Surface(ctx, &b, triangles, f.grid.Dims, f.settings.Thin); err != nil {
		return err
	}
	want, err := b.Volume(f.grid)
	if err != nil {
		return err
	}
	if difference := reference.Compare(got, want); difference != "" {
		return fmt.Errorf("%w: %s", ErrMismatch, difference)
	}
	return nil
}

func (f *frame) report(m *model, v *volume.Volume) Report {
	r := Report{
		Grid: f.grid, Triangles: m.triangles, Rasterized: int64(f.lists.Rasterized()), Voxels: v.Count(),
		Fragments: int64(f.lists.Fragments()), FragmentBytes: int64(f.lists.Fragments()) * pass.ItemBytes,
		TreeBytes: f.pool.Bytes(), DeviceBytes: f.kit.Device.MemoryStats().Bytes, Warnings: m.warnings,
	}
	for _, timing := range f.recorder.Timings() {
		r.Passes = append(r.Passes, PassTime(timing))
	}
	if f.hasCutoff() {
		r.Cutoff = f.settings.Cutoff
	}
	if v.Count() == 0 {
		r.Warnings = append(r.Warnings, "no voxel is set: the triangles miss the grid")
	}
	return r
}

func (f *frame) release() {
	f.recorder.Release()
	f.pose.Release()
	f.surface.Release()
	f.tree.Release()
}

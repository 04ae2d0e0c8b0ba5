package engine

import (
	"cmp"
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/slicing"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Dense is a 3D image with an entry for every voxel of Grid, at [Dense.Index].
type Dense struct {
	Grid     volume.Grid
	Occupied []bool
	Albedo   [][4]uint8   // in sRGB; nil unless albedo was among the channels
	Normal   [][3]float32 // nil unless normal was among the channels
	Warnings []string     // as in a [Report]
}

// Index returns where the voxel at x, y and z is in the lists: x runs fastest, and z slowest.
func (d *Dense) Index(x, y, z int) int { return x + d.Grid.Dims[0]*(y+d.Grid.Dims[1]*z) }

// VoxelizeDense returns what a slicing method draws of sc, and builds no tree.
// options.Method must be [SliceGeometry], which is the default here, or [SliceClip].
// options must not have Shards, Verify or Report.
func (e *Engine) VoxelizeDense(ctx context.Context, sc *scene.Scene, options Options) (*Dense, error) {
	options.Method = cmp.Or(options.Method, SliceGeometry)
	if !options.Method.slices() {
		return nil, invalid("the %s method draws no dense image: use %s or %s", options.Method, SliceGeometry, SliceClip)
	}
	if options.Shards > 1 || options.Verify || options.Report != nil {
		return nil, invalid("a dense image has no shards, verification or report: use Voxelize for those")
	}
	settings, err := options.frameSettings(e.info)
	if err != nil {
		return nil, err
	}
	job, err := NewJob(ctx, sc, options)
	if err != nil {
		return nil, err
	}
	dense, err := newDense(job.Grid(), job.prepared.Library)
	if err != nil {
		return nil, err
	}

	made := job.outcome()
	set := func(voxel volume.Coord, sample slicing.Sample) {
		dense.set(voxel, sample)
		made.voxels++
	}
	err = e.whileOpen(func() error {
		return frame.DrawDense(ctx, e.pipelines, settings, job.prepared, set, options.Progress)
	})
	if err != nil {
		return nil, frame.AsTooLarge(err)
	}
	dense.Warnings = made.warnings()
	return dense, nil
}

func newDense(grid volume.Grid, library *channel.Library) (*Dense, error) {
	const occupiedBytes, albedoBytes, normalBytes = 1, 4, 12
	voxels := int64(grid.Dims[0]) * int64(grid.Dims[1]) * int64(grid.Dims[2])
	bytes := voxels * occupiedBytes
	if library.Has(volume.Albedo) {
		bytes += voxels * albedoBytes
	}
	if library.Has(volume.Normal) {
		bytes += voxels * normalBytes
	}
	if bytes > mostDenseBytes() {
		return nil, fmt.Errorf("%w: a dense image of %v voxels takes %d MiB; "+
			"lower the resolution, or use Voxelize, which is sparse", ErrTooLarge, grid.Dims, bytes>>20)
	}

	d := &Dense{Grid: grid, Occupied: make([]bool, voxels)}
	if library.Has(volume.Albedo) {
		d.Albedo = make([][4]uint8, voxels)
	}
	if library.Has(volume.Normal) {
		d.Normal = make([][3]float32, voxels)
	}
	return d, nil
}

func (d *Dense) set(voxel volume.Coord, sample slicing.Sample) {
	index := d.Index(voxel[0], voxel[1], voxel[2])
	d.Occupied[index] = true
	if d.Albedo != nil {
		d.Albedo[index] = sample.Albedo
	}
	if d.Normal != nil {
		d.Normal[index] = sample.Normal()
	}
}

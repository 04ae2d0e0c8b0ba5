package engine

import (
	"cmp"
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/slicing"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// mostDenseBytes stands in where the machine's memory is not known.
const mostDenseBytes = 8 << 30

// Dense is a 3D image with an entry for every voxel of a grid, at [Dense.Index].
type Dense struct {
	Grid     volume.Grid
	Occupied []bool
	Albedo   [][4]uint8   // in sRGB; nil unless it was among the channels
	Normal   [][3]float32 // likewise
	Warnings []string     // as in a [Report]
}

// Index returns where a voxel is in the lists: x runs fastest, and z slowest.
func (d *Dense) Index(x, y, z int) int { return x + d.Grid.Dims[0]*(y+d.Grid.Dims[1]*z) }

// VoxelizeDense returns what a slicing method has drawn, and builds no tree. The
// method is [SliceGeometry] unless the options name [SliceClip]. It takes no shards,
// and does not verify or report.
func (e *Engine) VoxelizeDense(ctx context.Context, sc *scene.Scene, options Options) (*Dense, error) {
	switch options.Method = cmp.Or(options.Method, SliceGeometry); {
	case !options.Method.slices():
		return nil, invalid("the %s method draws no dense image: use %s or %s", options.Method, SliceGeometry, SliceClip)
	case options.Shards > 1 || options.Verify || options.Report != nil:
		return nil, invalid("a dense image has no shards, verification or report: use Voxelize for those")
	}
	if _, err := options.cutoff(e.info); err != nil {
		return nil, err
	}
	job, err := NewJob(ctx, sc, options)
	if err != nil {
		return nil, err
	}
	dense, err := newDense(job)
	if err == nil {
		err = e.use(func(kit *pass.Pipelines) error { return tooLarge(dense.draw(ctx, kit, job)) })
	}
	if err != nil {
		return nil, err
	}
	return dense, nil
}

func newDense(job *Job) (*Dense, error) {
	d := &Dense{Grid: job.Grid()}
	voxels := int64(d.Grid.Dims[0]) * int64(d.Grid.Dims[1]) * int64(d.Grid.Dims[2])
	hasAlbedo, hasNormal := job.library.Has(volume.Albedo), job.library.Has(volume.Normal)
	if bytes := voxels * int64(1+4*pass.Bit(hasAlbedo)+12*pass.Bit(hasNormal)); bytes > cmp.Or(hostMemory()/2, mostDenseBytes) {
		return nil, fmt.Errorf("%w: a dense image of %v voxels takes %d MiB; lower the resolution, or use Voxelize, which is sparse", ErrTooLarge, d.Grid.Dims, bytes>>20)
	}
	if d.Occupied = make([]bool, voxels); hasAlbedo {
		d.Albedo = make([][4]uint8, voxels)
	}
	if hasNormal {
		d.Normal = make([][3]float32, voxels)
	}
	return d, nil
}

func (d *Dense) draw(ctx context.Context, kit *pass.Pipelines, job *Job) error {
	f := newFrame(job.options, job.library, 0)
	defer f.arena.Release()
	r, err := kit.NewRecorder(&f.arena)
	defer r.Release()
	l, whole, settings := &f.resting, work{shares: 1}, slicingSettings(job.options.Method, job.library, d.Grid)
	f.setGrid(d.Grid, pass.Whole(d.Grid.Dims))
	l.set(content{placed: job.placed, load: pose.WorkloadOf(job.placed, f.settings.Window.Side())})
	cells, tooMany := f.cellsOf(l)
	if err = cmp.Or(err, tooMany); err == nil {
		err = r.RunUntilComplete(ctx, func() {
			if settings.Painted {
				f.channels.UploadTextures(r, f.library)
			}
			f.pose(r, l, whole, settings.Painted)
		})
	}
	var report Report
	for i := 0; i < len(cells) && err == nil; i++ {
		err = r.RunUntilComplete(ctx, func() {
			l.slicer.Begin(r, &f.targets, l.load, settings)
			l.slicer.Draw(r, &f.targets, f.slicingSource(l, whole), settings, cells[i])
		})
		if err == nil {
			err = f.targets.Visit(settings, cells[i], func(c volume.Coord, s slicing.Sample) {
				d.set(d.Index(c[0], c[1], c[2]), s)
				report.Voxels++
			})
		}
		if job.options.Progress != nil {
			job.options.Progress(float64(i+1) / float64(len(cells)))
		}
	}
	report.describe(job.options, job.library, job.census, 0, 0, job.source.Warnings)
	d.Warnings = report.Warnings
	return err
}

func (d *Dense) set(index int, s slicing.Sample) {
	if d.Occupied[index] = true; d.Albedo != nil {
		d.Albedo[index] = s.Albedo
	}
	if d.Normal != nil {
		d.Normal[index] = s.Normal()
	}
}

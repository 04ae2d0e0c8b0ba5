package engine

import (
	"context"
	"time"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Voxelize returns the voxels of a scene. The same scene and options give the same
// volume on every run.
func (e *Engine) Voxelize(ctx context.Context, sc *scene.Scene, options Options) (*volume.Volume, error) {
	return e.voxelize(ctx, sc, options, func(*frame) error { return nil })
}

// voxelize calls again after the first frame, and reads the tree when it returns.
func (e *Engine) voxelize(ctx context.Context, sc *scene.Scene, options Options, again func(*frame) error) (result *volume.Volume, err error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	m, err := newModel(sc)
	if err != nil {
		return nil, err
	}
	grid, err := options.fitGrid(m.bounds())
	if err != nil {
		return nil, err
	}
	err = e.use(func(kit *pass.Kit) error {
		var f frame
		defer f.release()
		if err := f.open(kit, m.instances, grid, options); err != nil {
			return err
		}
		if err := f.run(ctx); err != nil {
			return err
		}
		if options.Cutoff == AutoCutoff && f.hasCutoff() {
			if err := f.tuneCutoff(ctx); err != nil {
				return err
			}
		}
		if err := again(&f); err != nil {
			return err
		}
		v, err := f.volume()
		if err == nil && options.Verify {
			err = f.verify(ctx, v)
		}
		if err != nil {
			return err
		}
		if result = v; options.Report != nil {
			*options.Report = f.report(m, v)
		}
		return nil
	})
	return result, err
}

// Frame is the time that one frame of a benchmark took.
type Frame struct {
	Wall   time.Duration // from the start of recording to the fence
	Passes []PassTime
}

// Bench builds a scene's tree so many times after a warm-up, each time from the
// triangles on the device and keeping nothing. [Options.Verify] and
// [Options.Report] apply to the last frame.
func (e *Engine) Bench(ctx context.Context, sc *scene.Scene, options Options, frames int) ([]Frame, error) {
	var timed []Frame
	_, err := e.voxelize(ctx, sc, options, func(f *frame) error {
		for range frames {
			start := time.Now()
			if err := f.run(ctx); err != nil {
				return err
			}
			frame := Frame{Wall: time.Since(start)}
			for _, timing := range f.recorder.Timings() {
				frame.Passes = append(frame.Passes, PassTime(timing))
			}
			timed = append(timed, frame)
		}
		return nil
	})
	return timed, err
}

// Warm compiles the pipelines that the options will need, so that this can happen
// while a model loads. It is never required.
func (e *Engine) Warm(ctx context.Context, options Options) error {
	options.Resolution, options.VoxelSize, options.Dims, options.Bounds = 8, 0, [3]int{}, geom.Box{}
	options.Cutoff, options.Verify, options.Report = 0, false, nil
	// Some drivers compile a pipeline only when it first has work.
	_, err := e.Voxelize(ctx, scene.New(&scene.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 1}},
		Triangles: [][3]uint32{{0, 1, 2}},
	}), options)
	return err
}

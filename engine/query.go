package engine

import (
	"context"
	"fmt"
	"sync"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// ask returns the answer to a question about the tree of the last step.
func ask[T any](ctx context.Context, w *World, question func(*pass.Recorder, *frame) (T, error)) (answer T, err error) {
	err = w.settled(ctx, func(r *pass.Recorder) (err error) {
		answer, err = question(r, w.frame)
		return err
	})
	return answer, err
}

// Volume copies the tree of the last step to the host. With [Options.Verify] it
// also compares it with the reference, unless an interleaved refresh is under way.
func (w *World) Volume(ctx context.Context) (*volume.Volume, error) {
	return ask(ctx, w, func(r *pass.Recorder, f *frame) (*volume.Volume, error) {
		found, err := f.read()
		if err != nil {
			return nil, err
		}
		if err := w.verify(ctx, found); err != nil {
			return nil, err
		}
		job := &Job{options: f.options, library: f.library, placed: f.resting.placed, lights: f.lights}
		coarse := sync.OnceValues(func() (*volume.Volume, error) { return coarseSurface(ctx, r.Pipelines, job) })
		merged, err := found.merged(solid.Painter{Coarse: coarse})
		return merged, refuseUnlessLost(err)
	})
}

// verify keeps its warning for the report.
func (w *World) verify(ctx context.Context, found voxels) (err error) {
	f := w.frame
	if !f.options.Verify {
		return nil
	}
	if w.pending.shares > 0 {
		w.unverified = "the volume was not verified, as an interleaved refresh was under way"
		return nil
	}
	w.unverified, err = f.verify(ctx, found)
	if w.unverified == "" && f.options.Levels && f.hasChannels() {
		w.unverified = "the levels of detail were not verified"
	}
	return err
}

// Level copies one level of the surface's tree to the host, as a coarser volume:
// at 0 the bricks, which are 4 voxels wide, and above that the nodes. If there are
// channels, it needs [Options.Levels]. With a fill, it needs channels.
func (w *World) Level(ctx context.Context, level int) (*volume.Volume, error) {
	return ask(ctx, w, func(_ *pass.Recorder, f *frame) (*volume.Volume, error) {
		if f.hasChannels() && !f.options.Levels || f.surface.Pool == nil {
			return nil, refuse(invalid("the world was not made with levels of detail"))
		}
		if level < 0 || level >= f.surface.Depth() {
			return nil, refuse(invalid("the level is %d: use 0 to %d", level, f.surface.Depth()-1))
		}
		copied, err := f.surface.Read()
		if err != nil {
			return nil, err
		}
		return f.channels.ReadLevel(f.library, copied, level, f.grid)
	})
}

// Report describes the last step. It counts the voxels on the device.
func (w *World) Report(ctx context.Context) (Report, error) {
	return ask(ctx, w, func(r *pass.Recorder, f *frame) (report Report, err error) {
		report.add(f, nil, w.unverified)
		report.Passes = w.passes
		report.Voxels, err = w.queries.Count(ctx, r, f.occupancy())
		var c census
		for _, m := range w.members {
			c.add(&m.Instance)
		}
		report.describe(f.options, f.library, c, len(f.lights), f.fill.Outside(), w.warnings, w.openness)
		return report, err
	})
}

// HasPoints is [volume.Volume.HasPoint] for many points, on the device.
func (w *World) HasPoints(ctx context.Context, points []geom.Vec3) ([]bool, error) {
	boxes := make([]geom.Box, len(points))
	for i, p := range points {
		boxes[i] = geom.Box{Min: p, Max: p}
	}
	return w.HasBoxes(ctx, boxes)
}

// HasBoxes is [volume.Volume.HasBox] for many boxes, on the device.
func (w *World) HasBoxes(ctx context.Context, boxes []geom.Box) ([]bool, error) {
	return ask(ctx, w, func(r *pass.Recorder, f *frame) ([]bool, error) {
		return w.queries.Boxes(ctx, r, f.occupancy(), f.grid, boxes)
	})
}

// Cast is [volume.Volume.Cast] for many rays, on the device and so in float32.
func (w *World) Cast(ctx context.Context, rays []volume.Ray) ([]volume.Hit, error) {
	return ask(ctx, w, func(r *pass.Recorder, f *frame) ([]volume.Hit, error) {
		return w.queries.Rays(ctx, r, f.occupancy(), f.grid, rays)
	})
}

// Route says how the threads that list voxels find their places in the list.
type Route string

const (
	// PrefixSum counts the voxels of every brick first, and sums the counts. It is the default.
	PrefixSum Route = "prefix-sum"

	// Append takes them from an atomic counter.
	Append Route = "append"
)

// VoxelList is each set voxel once, in no order, as two words: x | y<<16, and z.
type VoxelList struct {
	Buffer *vk.Buffer // the world's own, until it makes another list
	Count  int
}

// ListVoxels makes a list of the set voxels on the device.
func (w *World) ListVoxels(ctx context.Context, route Route) (VoxelList, error) {
	if err := oneOf("route", route, Append, PrefixSum); err != nil {
		return VoxelList{}, err
	}
	return ask(ctx, w, func(r *pass.Recorder, f *frame) (VoxelList, error) {
		most := r.Pipelines.Device.Info().Limits.StorageBytes / 8
		if f.fills() { // it may hold more than a word can count
			if count, err := w.queries.Count(ctx, r, &f.solid); err != nil {
				return VoxelList{}, err
			} else if count > most {
				return VoxelList{}, refuse(fmt.Errorf("%w: a list holds %d voxels on this device, and there are %d", ErrTooLarge, most, count))
			}
		}
		count, err := w.queries.List(ctx, r, f.occupancy(), route != Append)
		return VoxelList{w.queries.Voxels, count}, err
	})
}

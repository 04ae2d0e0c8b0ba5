package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/tiler"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Voxelize returns the voxels of sc, as options ask. The same scene and options give the
// same volume on every run. If the volume may not fit the process's memory, the error
// matches [ErrTooLarge]: use [Engine.Stream] then. Cancelling ctx stops the work before its
// next tile.
func (e *Engine) Voxelize(ctx context.Context, sc *scene.Scene, options Options) (*volume.Volume, error) {
	job, err := NewJob(ctx, sc, options)
	if err != nil {
		return nil, err
	}
	voxels, bytes := job.Estimate()
	if memory := hostMemory(); memory > 0 && bytes > memory {
		return nil, fmt.Errorf("%w: about %d voxels take %d MiB, and this process may use %d MiB; "+
			"lower the resolution, drop channels, or stream the result", ErrTooLarge, voxels, bytes>>20, memory>>20)
	}
	var parts tiler.Parts
	if err := e.Stream(ctx, job, parts.Add); err != nil {
		return nil, err
	}
	return parts.Join(job.Grid(), job.Layout())
}

// Stream voxelizes job tile by tile, and calls emit with each part of the result as it is
// done. A part is on the job's whole grid, and has the voxels of one or more whole cubes of
// [volume.PartSize]; a small job is a single part. An error from emit ends the work, and is returned.
func (e *Engine) Stream(ctx context.Context, job *Job, emit func(part *volume.Volume) error) error {
	return e.whileOpen(func() error {
		work, err := job.options.tilerJob(job.prepared, e)
		if err != nil {
			return err
		}
		before := e.device.Traffic()
		result, err := tiler.Run(ctx, e.pipelines, work, emit)
		if err != nil {
			return err
		}
		if job.options.Report != nil {
			made := job.outcome()
			made.Stats = result.Stats
			made.voxels = result.Voxels
			after := e.device.Traffic()
			made.submissions = after.Submissions - before.Submissions
			made.spilledBytes = after.SpilledBytes - before.SpilledBytes
			made.unverified = result.Unverified
			*job.options.Report = made.report()
		}
		return nil
	})
}

// Warm compiles the pipelines that options will need, so that this can happen while a
// model loads. It is never required.
func (e *Engine) Warm(ctx context.Context, options Options) error {
	small := Options{
		Resolution: 32,
		Surface:    options.Surface,
		Fill:       options.Fill,
		Method:     options.Method,
		Alpha:      options.Alpha,
		Colors:     options.Colors,
		Lights:     options.Lights,
	}
	for _, c := range options.Channels {
		if isBuiltIn(c) {
			small.Channels = append(small.Channels, c)
		}
	}
	// Some drivers compile a pipeline only when it first has work. So these two triangles have
	// colours, and share some of their voxels, back to back.
	red, blue := [4]float32{1, 0, 0, 1}, [4]float32{0, 0, 1, 1}
	wall := &scene.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 1}, {0, 0, 0}, {0, .5, .5}, {.5, 0, 0}},
		Triangles: [][3]uint32{{0, 1, 2}, {3, 4, 5}},
		Colors:    [][4]float32{red, red, red, blue, blue, blue},
	}

	// A model that is slow to load has more than few triangles.
	dust := &scene.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {1e-3, 0, 0}, {0, 1e-3, 0}},
		Triangles: slices.Repeat([][3]uint32{{0, 1, 2}}, fewTriangles),
	}
	_, err := e.Voxelize(ctx, scene.New(wall, dust), small)
	return err
}

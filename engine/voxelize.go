package engine

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Voxelize returns the voxels of a scene. The same scene and options give the same
// volume on every run. For one that may not fit in memory, see [Engine.Stream].
func (e *Engine) Voxelize(ctx context.Context, sc *scene.Scene, options Options) (*volume.Volume, error) {
	job, err := NewJob(ctx, sc, options)
	if err != nil {
		return nil, err
	}
	voxels, bytes := job.Estimate()
	if memory := hostMemory(); memory > 0 && bytes > memory {
		return nil, fmt.Errorf("%w: about %d voxels take %d MiB, and this process may use %d MiB; lower the resolution, drop channels, or stream the result",
			ErrTooLarge, voxels, bytes>>20, memory>>20)
	}
	var whole *volume.Volume
	err = e.use(func(kit *pass.Pipelines) (err error) {
		whole, err = collect(ctx, kit, job)
		return err
	})
	return whole, err
}

// Stream voxelizes a job tile by tile, and hands over each part of the result as
// it is done. The parts are on the whole grid, and no two meet the same cube of
// [volume.PartSize]. An error from emit ends the work, and is returned.
func (e *Engine) Stream(ctx context.Context, job *Job, emit func(part *volume.Volume) error) error {
	return e.use(func(kit *pass.Pipelines) error { return tooLarge(runTiles(ctx, kit, job, emit)) })
}

func collect(ctx context.Context, kit *pass.Pipelines, job *Job) (*volume.Volume, error) {
	var parts []*volume.Volume
	err := runTiles(ctx, kit, job, func(part *volume.Volume) error {
		parts = append(parts, part)
		return nil
	})
	if err != nil {
		return nil, tooLarge(err)
	}
	return join(parts, job.Grid(), job.options.Channels)
}

func join(parts []*volume.Volume, grid volume.Grid, layout volume.Layout) (*volume.Volume, error) {
	if len(parts) == 1 {
		return parts[0], nil
	}
	b := volume.Builder{Layout: layout}
	for _, part := range parts {
		b.AddVolume(part)
	}
	return b.Volume(grid)
}

// Warm compiles the pipelines that the options will need, so that this can happen
// while a model loads. It is never required.
func (e *Engine) Warm(ctx context.Context, options Options) error {
	small := Options{Resolution: 32, Surface: options.Surface, Fill: options.Fill, Method: options.Method, Alpha: options.Alpha, Lights: options.Lights}
	for _, c := range options.Channels {
		if _, _, builtIn := channel.BuiltIn.Find(c.Name); builtIn {
			small.Channels = append(small.Channels, c)
		}
	}
	// Some drivers compile a pipeline only when it first has work.
	_, err := e.Voxelize(ctx, scene.New(&scene.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 1}},
		Triangles: [][3]uint32{{0, 1, 2}},
		Colors:    make([][4]float32, 3), // so that its albedo is blended
	}), small)
	return err
}

// ChannelNames returns the names of the channels that need no values from the user.
func ChannelNames() (names []string) {
	for _, c := range channel.BuiltIn {
		names = append(names, c.Name)
	}
	return names
}

package engine

import (
	"cmp"
	"context"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// input is what a job and a world both start from: a scene and options that have been
// checked, with the grid and the channels that they ask for.
type input struct {
	source  *scene.Scene
	options Options // with the grid, and the complete layout of the channels
	meshes  prepare.Meshes
	frames  int // of the animation
}

// poseOf checks options, and returns the scene's pose at options.Time. A nil scene is an empty one.
func poseOf(sc *scene.Scene, options Options) (scene.Pose, error) {
	if err := options.Validate(); err != nil {
		return scene.Pose{}, err
	}
	return cmp.Or(sc, &scene.Scene{}).Pose(options.Animation, options.Time)
}

// newInput takes posed from [poseOf].
func newInput(ctx context.Context, sc *scene.Scene, posed scene.Pose, options Options) (*input, error) {
	in := &input{source: cmp.Or(sc, &scene.Scene{}), options: options}
	var err error
	in.meshes, err = prepare.NewMeshes(posed.Instances)
	if err != nil {
		return nil, err
	}
	in.options.Channels, err = completeLayout(options.Channels, posed.Instances)
	if err != nil {
		return nil, err
	}
	in.frames, err = options.countFrames()
	if err != nil {
		return nil, err
	}
	grid, err := in.fitGrid(ctx, posed)
	if err != nil {
		return nil, err
	}
	in.options = in.options.onGrid(grid)
	return in, nil
}

func (in *input) fitGrid(ctx context.Context, posed scene.Pose) (volume.Grid, error) {
	if in.options.hasGrid() {
		return in.options.Grid, nil
	}
	if in.options.hasBounds() {
		return in.options.gridAround(in.options.Bounds)
	}
	bounds, err := in.boundsOfAllFrames(ctx, posed)
	if err != nil {
		return volume.Grid{}, err
	}
	return in.options.gridAround(bounds)
}

// boundsOfAllFrames returns those of posed, unless there is a frame rate.
func (in *input) boundsOfAllFrames(ctx context.Context, posed scene.Pose) (bounds geom.Box, err error) {
	bounds = geom.EmptyBox()
	for i := range in.frames {
		if in.options.FPS > 0 {
			posed, err = in.source.Pose(in.options.Animation, float64(i)/in.options.FPS)
			if err != nil {
				return geom.Box{}, err
			}
		}
		frameBounds, stats, err := in.meshes.Measure(posed)
		if err != nil {
			return geom.Box{}, err
		}
		if i == 0 {
			if err := stats.CheckSurface(); err != nil {
				return geom.Box{}, err
			}
		}
		bounds = bounds.Union(frameBounds)
		if err := ctx.Err(); err != nil {
			return geom.Box{}, err
		}
	}
	return bounds, nil
}

// emptyScene returns a prepared scene for the options, that has no instances yet.
func (in *input) emptyScene() *prepare.Scene {
	library := channel.NewLibrary(channel.Settings{
		Layout:   in.options.Channels,
		AlphaCut: in.options.Alpha == AlphaCut,
		Crisp:    in.options.Colors == CrispColors,
	})
	return prepare.NewScene(in.options.Grid, preparedFills[in.options.Fill], library)
}

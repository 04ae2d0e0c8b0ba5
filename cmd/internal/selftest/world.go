package selftest

import (
	"context"
	"fmt"
	"time"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// coloured are the options of a small world with albedo.
var coloured = engine.Options{Resolution: coarse, Channels: layoutOf(volume.Albedo)}

// checkWorld bends, moves, adds and removes instances, and verifies the frame after each change.
func checkWorld(ctx context.Context, eng *engine.Engine) (Figures, error) {
	world, err := newWorld(ctx, eng, yard(), coloured)
	if err != nil {
		return Figures{}, err
	}
	defer world.Close()

	var id engine.ID
	limb := limbMesh()
	changes := []func() error{
		func() (err error) {
			id, err = world.Add(bent(limb, 0.2))
			return err
		},
		func() error { return world.Update(id, bent(limb, 0.6)) },
		func() error { return world.Update(id, bent(limb, 1)) },
		func() error { return world.Move(id, geom.Translate(geom.Vec3{0.1, 0.2, 0.3})) },
		func() error { return world.Remove(id) },
	}
	var times []time.Duration
	var figures Figures
	for i, change := range changes {
		if err := change(); err != nil {
			return Figures{}, err
		}
		elapsed, err := timeFrame(ctx, world)
		if err != nil {
			return Figures{}, err
		}
		voxels, err := verify(ctx, world)
		if err != nil {
			return Figures{}, fmt.Errorf("after change %d: %w", i+1, err)
		}
		times = append(times, elapsed)
		figures.Voxels = voxels.Count()
	}
	figures.Frame = median(times)
	return figures, nil
}

// withVoxels calls check with a world of posed and its verified voxels.
func withVoxels(
	ctx context.Context, eng *engine.Engine, posed scene.Pose, options engine.Options,
	check func(*engine.World, *volume.Volume) error,
) (Figures, error) {
	world, err := newWorld(ctx, eng, posed, options)
	if err != nil {
		return Figures{}, err
	}
	defer world.Close()
	voxels, err := verify(ctx, world)
	if err != nil {
		return Figures{}, err
	}
	return Figures{Voxels: voxels.Count()}, check(world, voxels)
}

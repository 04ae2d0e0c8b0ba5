package selftest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// checkWorld bends, moves, adds and removes instances, and verifies the frame after each change.
func checkWorld(ctx context.Context, eng *engine.Engine) (Figures, error) {
	world, err := newWorld(ctx, eng, yard(), engine.Options{Resolution: coarse, Channels: layoutOf(volume.Albedo)})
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
	ctx context.Context, eng *engine.Engine, posed scene.Pose, check func(*engine.World, *volume.Volume) error,
) (Figures, error) {
	world, err := newWorld(ctx, eng, posed, engine.Options{Resolution: coarse, Channels: layoutOf(volume.Albedo)})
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

// checkQueries asks the device and the host the same questions about one tree.
func checkQueries(ctx context.Context, eng *engine.Engine) (Figures, error) {
	const queries = 2000
	random := rand.New(rand.NewPCG(1, 2))
	anywhere := func() geom.Vec3 {
		return geom.Vec3{2*random.Float64() - 1, 2*random.Float64() - 1, 2*random.Float64() - 1}
	}
	var boxes []geom.Box
	var rays []volume.Ray
	for range queries {
		corner := anywhere()
		boxes = append(boxes, geom.Box{Min: corner, Max: corner.Add(geom.Vec3{0.1, 0.05, 0.2})})
		rays = append(rays, volume.Ray{Origin: anywhere(), Direction: anywhere()})
	}
	return withVoxels(ctx, eng, yard(), func(world *engine.World, voxels *volume.Volume) error {
		if err := compareBoxes(ctx, world, voxels, boxes); err != nil {
			return err
		}
		return compareRays(ctx, world, voxels, rays)
	})
}

func compareBoxes(ctx context.Context, world *engine.World, voxels *volume.Volume, boxes []geom.Box) error {
	found, err := world.HasBoxes(ctx, boxes)
	if err != nil {
		return err
	}
	for i, box := range boxes {
		if found[i] != voxels.HasBox(box) {
			return fmt.Errorf("the device and the host disagree about the box %v", box)
		}
	}
	return nil
}

func compareRays(ctx context.Context, world *engine.World, voxels *volume.Volume, rays []volume.Ray) error {
	// The device casts in float32, so a ray that grazes an edge may go either way.
	const raysPerGraze = 500
	hits, err := world.Cast(ctx, rays)
	if err != nil {
		return err
	}
	wrong := 0
	for i, ray := range rays {
		want := voxels.Cast(ray)
		if hits[i].Found != want.Found || hits[i].Voxel != want.Voxel {
			wrong++
		}
	}
	if wrong > len(rays)/raysPerGraze {
		return fmt.Errorf("%d of %d rays hit another voxel on the device than on the host", wrong, len(rays))
	}
	return nil
}

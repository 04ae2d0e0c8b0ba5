package selftest

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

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
	return withVoxels(ctx, eng, yard(), coloured, func(world *engine.World, voxels *volume.Volume) error {
		if err := compareBoxes(ctx, world, voxels, boxes); err != nil {
			return err
		}
		if err := compareRays(ctx, world, voxels, rays); err != nil {
			return err
		}
		if err := compareList(ctx, world, voxels, engine.Append); err != nil {
			return err
		}
		return compareList(ctx, world, voxels, engine.PrefixSum)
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

func compareList(ctx context.Context, world *engine.World, voxels *volume.Volume, route engine.Route) error {
	list, err := world.ListVoxels(ctx, route)
	if err != nil {
		return err
	}
	items := make([][4]uint16, list.Count) // x, y and z, and a zero
	if err := list.Buffer.Read(0, vk.Bytes(items)); err != nil {
		return err
	}
	distinct := map[[4]uint16]bool{}
	for _, item := range items {
		if voxels.At(int(item[0]), int(item[1]), int(item[2])) {
			distinct[item] = true
		}
	}
	if len(distinct) != list.Count || int64(list.Count) != voxels.Count() {
		return fmt.Errorf("a list by %s has %d items, and %d of the %d voxels", route, list.Count, len(distinct), voxels.Count())
	}
	return nil
}

// checkLevels compares the colours that the device blends for each brick with the host's.
func checkLevels(ctx context.Context, eng *engine.Engine) (Figures, error) {
	const tolerance = 0.02
	options := coloured
	options.Levels = true
	options.Bounds = bounds
	world, err := eng.NewWorld(ctx, sceneOf(closedBodies()), options)
	if err != nil {
		return Figures{}, err
	}
	defer world.Close()
	voxels, err := world.Volume(ctx)
	if err != nil {
		return Figures{}, err
	}
	got, err := world.Level(ctx, 0)
	if err != nil {
		return Figures{}, err
	}
	want, err := voxels.Coarsen(volume.BrickSize)
	if err != nil {
		return Figures{}, err
	}
	if got.Count() != want.Count() {
		return Figures{}, fmt.Errorf("the level has %d voxels, and should have %d", got.Count(), want.Count())
	}
	for c := range want.Voxels() {
		wanted := want.Value(volume.Albedo, c[0], c[1], c[2])
		colour := got.Value(volume.Albedo, c[0], c[1], c[2])
		for i := range wanted {
			if len(colour) != len(wanted) || !(math.Abs(colour[i]-wanted[i]) <= tolerance) {
				return Figures{}, fmt.Errorf("voxel %v of the level has the colour %v, and should have %v", c, colour, wanted)
			}
		}
	}
	return Figures{Voxels: got.Count()}, nil
}

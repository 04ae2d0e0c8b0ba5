package engine_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// One model to a file.
func Example() {
	sc, err := format.LoadScene("../assets/demo.glb")
	check(err)
	eng, err := engine.New(engine.Config{})
	check(err)
	defer eng.Close()

	vol, err := eng.Voxelize(context.Background(), sc, engine.Options{Resolution: 64, Channels: volume.Layout{{Name: volume.Albedo}}})
	check(err)

	folder, err := os.MkdirTemp("", "voxkiln")
	check(err)
	defer os.RemoveAll(folder)
	check(format.SaveVolume(filepath.Join(folder, "demo.vox"), vol))
	dims := vol.Grid().Dims
	fmt.Println(max(dims[0], dims[1], dims[2]), "voxels on the longest side")
	// Output: 64 voxels on the longest side
}

// tile returns a square of side 4 that faces up, and is hotter as x grows.
func tile() *scene.Mesh {
	return &scene.Mesh{
		Positions: [][3]float32{{0, 0, 0}, {0, 0, 4}, {4, 0, 4}, {4, 0, 0}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}},
		Values:    map[string][]float32{"heat": {0, 0, 100, 100}},
	}
}

// A mesh made in code, with a channel of its own.
func ExampleEngine_Voxelize() {
	eng, err := engine.New(engine.Config{})
	check(err)
	defer eng.Close()

	vol, err := eng.Voxelize(context.Background(), scene.New(tile()), engine.Options{VoxelSize: 1, Channels: volume.Layout{{Name: "heat"}}})
	check(err)
	fmt.Printf("%d voxels, from %.1f to %.1f\n", vol.Count(), vol.Value("heat", 0, 0, 0), vol.Value("heat", 3, 0, 0))
	// Output: 16 voxels, from [12.5] to [87.5]
}

// A frame loop, in which a lift rises and a ray measures how far below it is.
func ExampleWorld() {
	ctx := context.Background()
	eng, err := engine.New(engine.Config{})
	check(err)
	defer eng.Close()
	world, err := eng.NewWorld(ctx, nil, engine.Options{VoxelSize: 1, Bounds: geom.Box{Max: geom.Vec3{16, 16, 16}}})
	check(err)
	defer world.Close()

	lift, err := world.Add(scene.Instance{Mesh: tile()})
	check(err)
	for frame := range 3 {
		check(world.Move(lift, geom.Translate(geom.Vec3{0, 4 * float64(frame), 0})))
		check(world.Step(ctx))
		hits, err := world.Cast(ctx, []volume.Ray{{Origin: geom.Vec3{1.5, 16, 1.5}, Direction: geom.Vec3{0, -1, 0}}})
		check(err)
		fmt.Printf("frame %d: %.0f below\n", frame, hits[0].Distance)
	}
	// Output:
	// frame 0: 15 below
	// frame 1: 11 below
	// frame 2: 7 below
}

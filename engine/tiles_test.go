package engine

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestTilesChangeNoByte(t *testing.T) {
	open := colourful()
	open.Nodes[0].Meshes[2].Triangles = open.Nodes[0].Meshes[2].Triangles[1:]
	open.Nodes[0].Meshes = append(open.Nodes[0].Meshes, testmesh.Flipped(testmesh.Sphere(geom.Vec3{.6, .3, .7}, .2, 8)))
	for _, o := range []Options{
		{Resolution: 400, Memory: 3 << 20}, {Resolution: 300, Memory: 3 << 20, Surface: Thin, Cutoff: 100},
		{Resolution: 300, Memory: 4 << 20, Fill: Parity, Surface: NoSurface},
		{Resolution: 150, Memory: 4 << 20, Fill: Flood, Surface: NoSurface, Channels: channels(volume.Albedo)},
		{Resolution: 70, Memory: 4 << 20, Channels: everyChannel, Lights: sunlight},
		{Resolution: 120, Memory: 4 << 20, Channels: channels(volume.Albedo), Colors: CrispColors},
		{Resolution: 270, Memory: 6 << 20, Fill: Robust, Channels: channels(volume.Albedo)},
	} {
		var report Report
		var progress []float64
		o.Report, o.Progress = &report, func(done float64) { progress = append(progress, done) }
		tiled, what := voxelize(t, open, o), fmt.Sprint(o.Resolution, o.Fill, len(o.Channels))
		if report.Tiles < 2 || report.DeviceBytes > o.Memory || !slices.IsSorted(progress) || progress[len(progress)-1] < .999 {
			t.Errorf("%s: %d tiles took %d bytes, with the progress %.3f", what, report.Tiles, report.DeviceBytes, progress)
		}
		enclosed := report.EnclosedVolume
		o.Memory = 0
		if wantSame(t, what, tiled, voxelize(t, open, o)); enclosed != report.EnclosedVolume {
			t.Errorf("%s: the tiles enclose %v, want %v", what, enclosed, report.EnclosedVolume)
		}
	}
}

func TestShardsMakeUpTheWhole(t *testing.T) {
	ball := scene.New(testmesh.Painted(testmesh.Sphere(geom.Vec3{}, 1, 8), 1, .5, 0))
	for _, o := range []Options{{Resolution: 520}, {Resolution: 530, Bounds: cubeBounds(-.6, .6), Fill: Robust, Channels: channels(volume.Albedo)}} {
		want := voxelize(t, ball, o)
		b, total := volume.Builder{Layout: want.Layout()}, int64(0)
		for o.Shard, o.Shards = 0, 3; o.Shard < o.Shards; o.Shard++ {
			share := voxelize(t, ball, o)
			if total += share.Count(); share.Count() == 0 {
				t.Errorf("shard %d is empty", o.Shard)
			}
			b.AddVolume(share)
		}
		merged, err := b.Volume(want.Grid())
		must(t, err)
		if wantSame(t, "the shards", merged, want); total != want.Count() {
			t.Errorf("the shards have %d voxels, and the whole %d", total, want.Count())
		}
	}
}

func TestWhatCannotFitIsRefused(t *testing.T) {
	for _, o := range []Options{{Memory: 1000}, {Resolution: 4096, Fill: Flood, Memory: 8 << 20}, {Resolution: volume.MaxDim, Channels: everyChannel}} {
		o.Progress = func(float64) { t.Fatal("the work has started") }
		if _, err := shared.Voxelize(t.Context(), colourful(), o); !errors.Is(err, ErrTooLarge) {
			t.Errorf("at %d in %d bytes: %v", o.Resolution, o.Memory, err)
		}
	}
	if err := newWorld(t, colourful(), Options{Memory: 100_000}).Step(t.Context()); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a world: %v", err)
	}
}

func TestBatchingManySmallMeshesChangesNoByte(t *testing.T) {
	paint := testmesh.Painted(&scene.Mesh{}, 1, .5, 0).Material
	var meshes []*scene.Mesh
	for i := range 10_500 {
		x, y := float32(i%100), float32(i/100)
		m := &scene.Mesh{Positions: [][3]float32{{x, y, 0}, {x + 1.3, y, .4}, {x, y + 1.1, float32(i % 7)}}, Triangles: [][3]uint32{{0, 1, 2}}}
		switch i % 4 {
		case 1:
			m.Material = paint
		case 2:
			m.Colors = [][4]float32{{1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, x / 100, 1}}
		case 3:
			m.Normals = [][3]float32{{0, 0, 1}, {0, 1, 1}, {1, 0, 1}}
		}
		meshes = append(meshes, m)
	}
	sc := scene.Merge(scene.New(meshes[:6000]...), testmesh.Placed(testmesh.Tilted, meshes[6000:]...))
	o := Options{Resolution: 150, Channels: channels(volume.Albedo, volume.Normal, volume.Material)}
	job, err := NewJob(t.Context(), sc, o)
	must(t, err)
	must(t, job.Seek(t.Context(), 1))
	if instances := len(job.prepared.Resting.Placed); instances != 8 || len(meshes[0].Triangles) != 1 {
		t.Errorf("the job has %d instances, and the first mesh %d triangles", instances, len(meshes[0].Triangles))
	}
	batched := voxelize(t, sc, o)
	o.Grid, o.Resolution = batched.Grid(), 0
	wantSame(t, "the batches", batched, voxelize(t, sc, o))
}

package main

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmain"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// The counts are those of an independent voxelizer in float64, which does not snap.
func TestRealModelsHaveTheirKnownCounts(t *testing.T) {
	for _, c := range []struct {
		model, flags string
		want         float64
	}{{"bunny.ply", "-r 512 --verify", 898_130}, {"dragon.ply", "-r 1024", 2_685_256}, {"sponza.glb", "-r 512 --memory 8MiB", 2_273_648}} {
		if got := answer[summary](newDesk(t), "voxelize --validate "+c.flags, testmain.Corpus(t, "bench/"+c.model)).Voxels; math.Abs(float64(got)/c.want-1) > 1e-4 {
			t.Errorf("%s has %d voxels, want %.0f", c.model, got, c.want)
		}
	}
}

func TestTheBunnyFillsAsItsWindingNumberSays(t *testing.T) {
	d, path := newDesk(t), testmain.Corpus(t, "bench/bunny.ply")
	answer[summary](d, "voxelize --fill robust --surface none --channels none -o a.vxk", path)
	v, err := format.LoadVolume(d.path("a.vxk"))
	d.check(err)
	sc, err := format.LoadScene(path)
	d.check(err)
	pose, err := sc.Pose(nil, 0)
	d.check(err)
	bunny := pose.Instances[0]
	for i := range bunny.Mesh.Positions {
		bunny.Mesh.Positions[i] = bunny.Vertex(i).Narrow()
	}
	const samples = 1000
	random, dims, wrong := rand.New(rand.NewPCG(1, 1)), v.Grid().Dims, 0
	for range samples {
		c := volume.Coord{random.IntN(dims[0]), random.IntN(dims[1]), random.IntN(dims[2])}
		if v.At(c[0], c[1], c[2]) != (testmesh.Winding(bunny.Mesh, v.Grid().Center(c)) > .5) {
			wrong++
		}
	}
	if wrong > samples/1000 {
		t.Errorf("%d of %d centres are wrong", wrong, samples)
	}
}

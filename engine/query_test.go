package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

// eachTree runs a test on every kind of tree.
func eachTree(t *testing.T, test func(*World, *volume.Volume, *rand.Rand)) {
	for _, o := range []Options{{Branching: 2}, {Branching: 4}, {Branching: 8}, {Fill: Robust}} {
		o.Resolution = 90
		w := newWorld(t, colourful(), o)
		stepped(t, w)
		_, err := w.Add(scene.Instance{Mesh: testmesh.Cube(.1, .5)})
		must(t, err)
		test(w, stepped(t, w), rand.New(rand.NewPCG(uint64(o.Branching), 5)))
	}
}

func randomVector(random *rand.Rand, spread float64) geom.Vec3 {
	return geom.Vec3{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Mul(spread)
}

func TestPointsAndBoxesAgreeWithTheHost(t *testing.T) {
	eachTree(t, func(w *World, v *volume.Volume, random *rand.Rand) {
		points, boxes := make([]geom.Vec3, 2000), make([]geom.Box, 2000)
		for i := range points {
			points[i] = randomVector(random, .6)
			boxes[i] = geom.Box{Min: points[i], Max: points[i]}.Extend(points[i].Add(randomVector(random, float64(i%4)/8)))
		}
		atPoints, err := w.HasPoints(t.Context(), points)
		must(t, err)
		inBoxes, err := w.HasBoxes(t.Context(), boxes)
		must(t, err)
		for i := range points {
			if atPoints[i] != v.HasPoint(points[i]) || inBoxes[i] != v.HasBox(boxes[i]) {
				t.Fatalf("the device says %v of %v and %v of %v", atPoints[i], points[i], inBoxes[i], boxes[i])
			}
		}
		if !slices.Contains(atPoints, true) || !slices.Contains(inBoxes, false) {
			t.Error("all answers are alike")
		}
	})
}

func TestRaysAgreeWithTheHost(t *testing.T) {
	eachTree(t, func(w *World, v *volume.Volume, random *rand.Rand) {
		rays := make([]volume.Ray, 1500)
		for i := range rays {
			origin := randomVector(random, []float64{.5, 3, 1000}[i%3])
			rays[i] = volume.Ray{Origin: origin, Direction: randomVector(random, .5).Sub(origin), MaxDistance: float64(i % 5 / 4)}
			if i%7 == 0 {
				rays[i].Direction = geom.Identity().Column(random.IntN(3)).Mul(random.NormFloat64())
			}
		}
		hits, err := w.Cast(t.Context(), rays)
		must(t, err)
		found := 0
		for i, got := range hits {
			want := v.Cast(rays[i])
			if got.Found != want.Found || got.Voxel != want.Voxel || got.Normal != want.Normal || math.Abs(got.Distance-want.Distance) > 1e-4 {
				t.Fatalf("%v hits %v, want %v", rays[i], got, want)
			}
			if got.Found {
				found++
			}
		}
		if found < 300 || found > 1400 {
			t.Errorf("%d rays hit", found)
		}
	})
}

func TestBothRoutesListEachVoxelOnce(t *testing.T) {
	eachTree(t, func(w *World, v *volume.Volume, _ *rand.Rand) {
		for _, route := range []Route{Append, PrefixSum} {
			list, err := w.ListVoxels(t.Context(), route)
			must(t, err)
			words := make([][2]uint32, list.Count)
			must(t, list.Buffer.Read(0, vk.Bytes(words)))
			var got []volume.Coord
			for _, item := range words {
				got = append(got, volume.Coord{int(item[0] & 0xffff), int(item[0] >> 16), int(item[1])})
			}
			if slices.SortFunc(got, volume.Coord.Compare); !slices.Equal(got, slices.Collect(v.Voxels())) {
				t.Errorf("%s lists %d voxels, and there are %d", route, len(got), v.Count())
			}
		}
	})
}

func BenchmarkListVoxels(b *testing.B) {
	e, err := New(Config{})
	must(b, err)
	defer e.Close()
	w, err := e.NewWorld(b.Context(), scene.New(testmesh.Sphere(geom.Vec3{}, 1, 64)), Options{Resolution: 1024})
	must(b, err)
	for _, route := range slices.Repeat([]Route{Append, PrefixSum}, 5) {
		_, err := w.ListVoxels(b.Context(), route) // to compile and allocate
		must(b, err)
		b.Run(string(route), func(b *testing.B) {
			for b.Loop() {
				_, err := w.ListVoxels(b.Context(), route)
				must(b, err)
			}
		})
	}
}

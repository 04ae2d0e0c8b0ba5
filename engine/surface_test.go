package engine

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestKnownShapes(t *testing.T) {
	eight, cube := Options{Resolution: 8}, [3]int{8, 8, 8}
	for _, c := range []struct {
		name    string
		scene   *scene.Scene
		options Options
		dims    [3]int
		voxels  int64
	}{
		{"unit cube", scene.New(testmesh.Cube(0, 1)), eight, cube, 296},
		{"large cube", scene.New(testmesh.Cube(150.1, 550.1)), eight, cube, 296},
		{"tiny cube", scene.New(testmesh.Cube(0, 0.00001)), eight, cube, 296},
		{"far cube", testmesh.Placed(geom.Translate(geom.Vec3{6378137, 6378137, -6378137}), testmesh.Cube(0, 1)), eight, cube, 296},
		{"mirrored thin cube", testmesh.Placed(geom.Scale(geom.Vec3{-1, 1, 1}), testmesh.Cube(0, 4)), Options{VoxelSize: 1, Bounds: cubeBounds(-6, 6), Surface: Thin}, [3]int{12, 12, 12}, 56},
		{"box", scene.New(testmesh.Box(geom.Vec3{}, geom.Vec3{1.5, .3, .3})), Options{VoxelSize: .1}, [3]int{15, 3, 3}, 15*9 - 13},
		{"thin cube", scene.New(testmesh.Cube(0, 4)), Options{VoxelSize: 1, Bounds: cubeBounds(-2, 6), Surface: Thin}, cube, 56},
		{"square", scene.New(testmesh.Square(0, 1, 3)), Options{Resolution: 16}, [3]int{16, 16, 1}, 256},
		{"thin square", scene.New(testmesh.Square(0, 1, 3)), Options{Resolution: 16, Surface: Thin}, [3]int{16, 16, 1}, 256},
		{"one voxel", scene.New(testmesh.Cube(0, 1)), Options{Resolution: 1}, [3]int{1, 1, 1}, 1},
		{"centred", scene.New(testmesh.Cube(0, 1)), Options{Dims: [3]int{8, 9, 11}}, [3]int{8, 9, 11}, 8*9*9 - 6*7*7},
		{"vast floor", scene.New(testmesh.Square(-1e9, 1e9, .5)), Options{VoxelSize: 1, Bounds: cubeBounds(0, 8)}, cube, 64},
	} {
		for _, c.options.Method = range exactMethods() {
			v := verified(t, c.scene, c.options)
			if v.Grid().Dims != c.dims || v.Count() != c.voxels {
				t.Errorf("%s by %s: %d voxels on %v, want %d on %v", c.name, c.options.Method, v.Count(), v.Grid().Dims, c.voxels, c.dims)
			}
		}
	}
}

func TestVoxelSizeSharesOneLattice(t *testing.T) {
	grid := voxelize(t, scene.New(testmesh.Cube(-1.3, 0.6)), Options{VoxelSize: .5}).Grid()
	if want := (volume.Grid{Origin: geom.Vec3{-1.5, -1.5, -1.5}, VoxelSize: .5, Dims: [3]int{5, 5, 5}}); grid != want {
		t.Errorf("got %v, want %v", grid, want)
	}
}

func TestHugeTrianglesAndSliversLoseNothing(t *testing.T) {
	for name, mesh := range map[string]*scene.Mesh{
		"huge":   testmesh.Soup([3]float32{0, 0, 0}, [3]float32{2048, 300, 900}, [3]float32{100, 2048, 2048}),
		"sliver": testmesh.Soup([3]float32{0, 0, 0}, [3]float32{2048, 1501.3, 907.7}, [3]float32{2048, 1501.301, 907.7}),
	} {
		want := verified(t, scene.New(mesh), Options{Resolution: 2048, Method: Compute})
		if least := map[string]int64{"huge": 2_000_000, "sliver": 2048}[name]; want.Count() < least {
			t.Errorf("%s has only %d voxels", name, want.Count())
		}
		for _, method := range exactMethods() {
			wantSame(t, fmt.Sprint(name, " by ", method), voxelize(t, scene.New(mesh), Options{Resolution: 2048, Method: method}), want)
		}
	}
}

func TestLongestGrid(t *testing.T) {
	rod := scene.New(testmesh.Soup([3]float32{0, 0, 0}, [3]float32{65536, 40000, 20001}, [3]float32{65536, 40001, 20000}))
	want := verified(t, rod, Options{Resolution: volume.MaxDim, Method: Compute, Branching: 2})
	wantSame(t, "the rod", voxelize(t, rod, Options{Resolution: volume.MaxDim, Branching: 8}), want)
}

func TestBuffersThatStartTooSmallGrow(t *testing.T) {
	sc := testmesh.Placed(testmesh.Tilted, testmesh.Cube(-1, 1), testmesh.Sphere(geom.Vec3{1, 0, 0}, 1, 40))
	var options []Options
	for _, method := range exactMethods() {
		options = append(options, Options{Method: method})
	}
	options = append(options, Options{Fill: Robust}, Options{Fill: Flood}, Options{Channels: channels(volume.Albedo, volume.Normal)})
	var want []*volume.Volume
	for i := range options {
		options[i].Resolution = 100
		want = append(want, voxelize(t, sc, options[i]))
	}
	overflowEverything(t)
	for i, o := range options {
		wantSame(t, fmt.Sprint(o.Method, o.Fill, o.Channels), voxelize(t, sc, o), want[i])
	}
}

// randomTriangles are tiny, huge, degenerate or on the planes of a grid of 40 voxels.
func randomTriangles(random *rand.Rand, count int) *scene.Mesh {
	var points [][3]float32
	for range count {
		size, step := []float64{0.004, 0.3, 3, 12, 60, 1e5}[random.IntN(6)], []float64{0, 0, 0.5, 1}[random.IntN(4)]
		centre := geom.Vec3{random.Float64(), random.Float64(), random.Float64()}.Mul(40)
		var corners [3]geom.Vec3
		for i := range 9 {
			x := centre[i%3] + size*(random.Float64()-.5)
			if step > 0 {
				x = math.Round(x/step) * step
			}
			corners[i/3][i%3] = x
		}
		switch axis := random.IntN(3); random.IntN(6) {
		case 0:
			corners[2] = corners[0].Add(corners[1]).Mul(.5)
		case 1:
			corners[1][axis], corners[2][axis] = corners[0][axis], corners[0][axis]
		}
		points = append(points, corners[0].Narrow(), corners[1].Narrow(), corners[2].Narrow())
	}
	return testmesh.Soup(points...)
}

func TestRandomTrianglesMatchTheReference(t *testing.T) {
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 1))
		sc := scene.New(randomTriangles(random, 1+random.IntN(40)))
		o := Options{VoxelSize: 1, Bounds: cubeBounds(0, 40), Surface: []Surface{Conservative, Thin}[seed%2], Method: Compute}
		want := verified(t, sc, o)
		for i, method := range exactMethods() {
			o.Method, o.Branching, o.Cutoff = method, 2<<((i+int(seed))%3), 20
			wantSame(t, fmt.Sprint("seed ", seed, " by ", method), voxelize(t, sc, o), want)
		}
	}
}

// The reference takes the device's snapped vertices. This takes the scene's own.
func TestVoxelsHoldThePointsOfTheirTriangles(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 2))
	mesh, transform := randomTriangles(random, 60), geom.Translate(geom.Vec3{4e6, -3e6, 1e6}).Mul(testmesh.Tilted)
	v := voxelize(t, testmesh.Placed(transform, mesh), Options{VoxelSize: .37, Bounds: cubeBounds(0, 40).Transform(transform)})
	margin, inside := geom.Vec3{1, 1, 1}.Mul(.37/64), 0
	for range 20000 {
		corners, u, w := mesh.Triangles[random.IntN(60)], random.Float64(), random.Float64()
		a, b, c := geom.Widen(mesh.Positions[corners[0]]), geom.Widen(mesh.Positions[corners[1]]), geom.Widen(mesh.Positions[corners[2]])
		p := transform.Point(a.Add(b.Sub(a).Mul(u)).Add(c.Sub(a).Mul(w * (1 - u))))
		if bounds := v.Grid().Bounds(); a == b || b == c || a == c || bounds.Extend(p) != bounds {
			continue
		}
		if inside++; !v.HasBox(geom.Box{Min: p.Sub(margin), Max: p.Add(margin)}) {
			t.Fatalf("no voxel is within 1/64 of %v", p)
		}
	}
	if inside < 5000 {
		t.Errorf("only %d points were tried", inside)
	}
}

func TestClosedMeshesDoNotLeak(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 3))
		mesh := []*scene.Mesh{testmesh.Cube(-1, 1), testmesh.Sphere(geom.Vec3{}, 1, 3+random.IntN(60))}[seed/2%2]
		turn := geom.Rotate(geom.AxisAngle(geom.Vec3{random.NormFloat64(), random.NormFloat64(), 1}, float64(seed/4)*random.Float64()))
		o := Options{Resolution: 20 + random.IntN(30), Bounds: cubeBounds(-2, 2), Surface: []Surface{Conservative, Thin}[seed%2]}
		v := voxelize(t, testmesh.Placed(turn, mesh), o)
		middle := volume.Coord{o.Resolution / 2, o.Resolution / 2, o.Resolution / 2}
		if v.At(middle[0], middle[1], middle[2]) || escapes(v, middle, o.Surface == Conservative) {
			t.Errorf("seed %d leaks", seed)
		}
	}
	open := testmesh.Cube(-1, 1)
	open.Triangles = open.Triangles[1:]
	if !escapes(voxelize(t, scene.New(open), Options{Resolution: 20, Bounds: cubeBounds(-2, 2)}), volume.Coord{10, 10, 10}, false) {
		t.Error("an open box does not leak")
	}
}

// escapes reports whether a path of empty voxels leads out of the grid.
func escapes(v *volume.Volume, from volume.Coord, acrossCorners bool) bool {
	seen := map[volume.Coord]bool{from: true}
	for todo := []volume.Coord{from}; len(todo) > 0; todo = todo[1:] {
		for i := range 27 {
			x, y, z := i%3-1, i/3%3-1, i/9-1
			next := volume.Coord{todo[0][0] + x, todo[0][1] + y, todo[0][2] + z}
			if !acrossCorners && x*x+y*y+z*z > 1 || seen[next] || v.At(next[0], next[1], next[2]) {
				continue
			}
			if !v.Grid().Contains(next) {
				return true
			}
			seen[next], todo = true, append(todo, next)
		}
	}
	return false
}

func TestBadTrianglesAreCountedAndSetNothing(t *testing.T) {
	nan, far := float32(math.NaN()), [3]float32{.5, .5, .5}
	bad := testmesh.Soup(far, far, far, far, [3]float32{nan, 0, 0}, [3]float32{1, 1, 1}, far, [3]float32{0, float32(math.Inf(1)), 0}, [3]float32{1, 1, 1})
	var report Report
	wantCount(t, "the cube", verified(t, scene.New(testmesh.Cube(0, 1), bad), Options{Resolution: 8, Report: &report}), 296)
	wantWarning(t, report, "dropped 2 triangles")
	for _, sc := range []*scene.Scene{nil, scene.New(), scene.New(bad)} {
		if _, err := shared.Voxelize(t.Context(), sc, Options{}); !errors.Is(err, ErrNoTriangles) {
			t.Errorf("got %v, want ErrNoTriangles", err)
		}
	}
	if _, err := shared.Voxelize(t.Context(), scene.New(&scene.Mesh{Triangles: [][3]uint32{{0, 1, 2}}}), Options{}); err == nil {
		t.Error("an index out of range is no error")
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, o := range []Options{
		{Resolution: -1}, {Resolution: volume.MaxDim + 1}, {Resolution: 8, VoxelSize: 1}, {VoxelSize: math.NaN()}, {Dims: [3]int{1, 0, 1}},
		{Bounds: cubeBounds(1, 0)}, {Branching: 3}, {Surface: NoSurface}, {Surface: "fat"}, {Fill: "all"}, {Method: "guess"}, {Alpha: "drop"},
		{Shard: 2, Shards: 2}, {Memory: -1}, {Time: math.Inf(1)}, {Channels: channels("colour")}, {Channels: channels(volume.Albedo, volume.Albedo)},
		{Grid: volume.Grid{VoxelSize: 1}}, {Channels: volume.Layout{{Name: volume.Albedo, Type: volume.Float16}}},
	} {
		if _, err := shared.Voxelize(t.Context(), scene.New(testmesh.Cube(0, 1)), o); !errors.Is(err, ErrOptions) {
			t.Errorf("%+v gives %v", o, err)
		}
	}
}

func TestAutoCutoffChangesNoVoxel(t *testing.T) {
	sc := testmesh.Placed(testmesh.Tilted, testmesh.Cube(0, 1))
	wantSame(t, "auto", voxelize(t, sc, Options{Resolution: 24, Cutoff: AutoCutoff}), voxelize(t, sc, Options{Resolution: 24}))
}

func TestTheReferenceSeesOneWrongVoxel(t *testing.T) {
	v := voxelize(t, scene.New(testmesh.Cube(0, 1)), Options{Resolution: 8})
	var b volume.Builder
	b.AddVolume(v)
	b.Set(4, 4, 4)
	more, err := b.Volume(v.Grid())
	must(t, err)
	if reference.Compare(more, v) == "" || reference.Compare(v, more) == "" {
		t.Error("it sees no difference")
	}
}

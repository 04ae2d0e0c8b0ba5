package slicing_test

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmain"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

var (
	shared  *engine.Engine
	methods = []engine.Method{engine.SliceGeometry, engine.SliceClip}
	painted = volume.Layout{{Name: volume.Albedo}, {Name: volume.Normal}}
)

func TestMain(m *testing.M) {
	var err error
	shared, err = engine.New(engine.Config{Validate: true})
	testmain.Run(m, shared, err)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eachMethod runs a test for both methods or, without geometry shaders, checks that
// they are refused.
func eachMethod(t *testing.T, test func(*testing.T, engine.Method)) {
	for _, method := range methods {
		t.Run(string(method), func(t *testing.T) {
			if shared.Info().Features.GeometryShaders {
				test(t, method)
				return
			}
			_, err := shared.Voxelize(t.Context(), scene.New(testmesh.Cube(0, 1)), engine.Options{Method: method})
			if err == nil || !strings.Contains(err.Error(), "geometry shaders") || !strings.Contains(err.Error(), string(engine.Hybrid)) {
				t.Errorf("got %v, want an error that names geometry shaders and the default", err)
			}
		})
	}
}

func voxelize(t *testing.T, sc *scene.Scene, options engine.Options) *volume.Volume {
	t.Helper()
	v, err := shared.Voxelize(t.Context(), sc, options)
	must(t, err)
	return v
}

func wantSame(t *testing.T, got, want *volume.Volume) {
	t.Helper()
	if difference := reference.Compare(got, want); difference != "" {
		t.Fatal(difference)
	}
	for c := range want.Voxels() {
		if a, b := got.Row(c[0], c[1], c[2]), want.Row(c[0], c[1], c[2]); !bytes.Equal(a, b) {
			t.Fatalf("voxel %v has %v, want %v", c, a, b)
		}
	}
}

func unitGrid(x, y, z int) volume.Grid { return volume.Grid{VoxelSize: 1, Dims: [3]int{x, y, z}} }

func TestBoxGivesItsShell(t *testing.T) {
	eachMethod(t, func(t *testing.T, method engine.Method) {
		for _, n := range []int64{1, 7, 130} {
			v := voxelize(t, scene.New(testmesh.Cube(0, 1)), engine.Options{Method: method, Resolution: int(n), Verify: true})
			if inner := max(n-2, 0); v.Count() != n*n*n-inner*inner*inner {
				t.Errorf("at %d there are %d voxels, want %d", n, v.Count(), n*n*n-inner*inner*inner)
			}
		}
	})
}

func TestLongTrianglesLeaveNoHoles(t *testing.T) {
	const side = 300 // across cells, tiles and 68 runs
	at := func(x, y float32) [3]float32 { return [3]float32{x, y, 0.7*x + 0.2*y} }
	ramp := scene.New(testmesh.Soup(at(0, 0), at(side, 0), at(side, side), at(0, 0), at(side, side), at(0, side)))
	eachMethod(t, func(t *testing.T, method engine.Method) {
		v := voxelize(t, ramp, engine.Options{Method: method, Grid: unitGrid(side, side, side), Verify: true})
		columns := map[[2]int]bool{}
		for c := range v.Voxels() {
			columns[[2]int{c[0], c[1]}] = true
		}
		if len(columns) != side*side || v.Count() != side*side {
			t.Errorf("%d voxels lie in %d columns, want one in each of %d", v.Count(), len(columns), side*side)
		}
	})
}

func TestCurvedAndTiltedShapesMatchTheReference(t *testing.T) {
	sc := testmesh.Placed(testmesh.Tilted, testmesh.Cube(-0.6, 0.6), testmesh.Ring(1.2, 0.3, 0.75, 24))
	eachMethod(t, func(t *testing.T, method engine.Method) {
		v := voxelize(t, sc, engine.Options{Method: method, Dims: [3]int{141, 90, 77}, Verify: true})
		touched := voxelize(t, sc, engine.Options{Dims: [3]int{141, 90, 77}})
		if v.Count() < touched.Count()/2 || v.Count() > touched.Count()*3/4 {
			t.Errorf("there are %d voxels, where the triangles touch %d", v.Count(), touched.Count())
		}
	})
}

func TestChannelsKeepTheMaximum(t *testing.T) {
	red, green := testmesh.Painted(testmesh.Square(0, 8, 2.2), 1, 0, 0), testmesh.Painted(testmesh.Square(0, 4, 2.7), 0, 0.5, 0)
	below := testmesh.Flipped(testmesh.Square(0, 8, 5.5))
	eachMethod(t, func(t *testing.T, method engine.Method) {
		v := voxelize(t, scene.New(red, green, below), engine.Options{Method: method, Grid: unitGrid(8, 8, 8), Channels: painted})
		if both, one := v.Row(1, 1, 2)[:4], v.Row(6, 6, 2)[:4]; !bytes.Equal(both, []byte{255, 188, 0, 255}) || !bytes.Equal(one, []byte{255, 0, 0, 255}) {
			t.Errorf("the albedo is %v under both squares and %v under one", both, one)
		}
		if up, down := v.Value(volume.Normal, 1, 1, 2), v.Value(volume.Normal, 1, 1, 5); math.Abs(up[2]-1) > 1e-3 || math.Abs(down[2]+1) > 1e-3 {
			t.Errorf("the normals are %v and %v, want +z and -z", up, down)
		}
	})
}

func TestDenseImageMatchesTheTree(t *testing.T) {
	ball := scene.New(testmesh.Painted(testmesh.Sphere(geom.Vec3{128, 20, 20}, 17, 24), 0.2, 0.4, 1))
	eachMethod(t, func(t *testing.T, method engine.Method) {
		options := engine.Options{Method: method, Grid: unitGrid(150, 41, 39), Channels: painted}
		v := voxelize(t, ball, options)
		dense, err := shared.VoxelizeDense(t.Context(), ball, options)
		must(t, err)
		if count := len(slices.DeleteFunc(slices.Clone(dense.Occupied), func(set bool) bool { return !set })); int64(count) != v.Count() || count < 2500 {
			t.Fatalf("the image has %d voxels, and the tree %d", count, v.Count())
		}
		for c := range v.Voxels() {
			i, normal := dense.Index(c[0], c[1], c[2]), geom.Vec3(v.Value(volume.Normal, c[0], c[1], c[2]))
			outward := v.Grid().Center(c).Sub(geom.Vec3{128, 20, 20}).Normalize()
			if !dense.Occupied[i] || dense.Albedo[i] != [4]uint8(v.Row(c[0], c[1], c[2])) || geom.Widen(dense.Normal[i]).Sub(normal).Len() > 1e-3 || normal.Dot(outward) < 0.99 {
				t.Fatalf("voxel %v has %v and %v in the image, and %v and %v in the tree", c, dense.Albedo[i], dense.Normal[i], v.Row(c[0], c[1], c[2])[:4], normal)
			}
		}
	})
}

func TestAlphaMasksCut(t *testing.T) {
	mask, leaf := image.NewNRGBA(image.Rect(0, 0, 2, 1)), testmesh.Square(0, 8, 0.5)
	mask.Set(0, 0, color.White)
	leaf.Material = &scene.Material{
		BaseColor: [4]float32{1, 1, 1, 1}, AlphaMode: scene.AlphaMask, AlphaCutoff: 0.5,
		BaseColorTexture: &scene.Texture{Image: scene.NewImage("mask", mask), Nearest: true},
	}
	eachMethod(t, func(t *testing.T, method engine.Method) {
		v := voxelize(t, scene.New(leaf), engine.Options{Method: method, Grid: unitGrid(8, 8, 1), Alpha: engine.AlphaCut})
		if v.Count() != 32 || !v.At(3, 3, 0) {
			t.Errorf("%d voxels are left, want the left 32", v.Count())
		}
	})
}

func TestLittleMemoryChangesNothing(t *testing.T) {
	sc := testmesh.Placed(testmesh.Tilted, testmesh.Cube(0, 1), testmesh.Cube(0.02, 0.98), testmesh.Cube(0.04, 0.96))
	eachMethod(t, func(t *testing.T, method engine.Method) {
		var report engine.Report
		tiled := voxelize(t, sc, engine.Options{Method: method, Resolution: 250, Memory: 6500 << 10, Report: &report})
		if wantSame(t, tiled, voxelize(t, sc, engine.Options{Method: method, Resolution: 250})); report.Tiles < 2 {
			t.Errorf("there were %d tiles", report.Tiles)
		}
		if _, err := shared.Voxelize(t.Context(), sc, engine.Options{Method: method, Memory: 3 << 20}); !errors.Is(err, engine.ErrTooLarge) {
			t.Errorf("with less memory than the layers take, got %v", err)
		}
	})
}

func TestWorldFollowsWhatMoves(t *testing.T) {
	floor, ball := testmesh.Painted(testmesh.Square(0, 40, 10.5), 1, 0, 0), testmesh.Painted(testmesh.Sphere(geom.Vec3{10, 10, 12}, 7, 12), 0, 0, 1)
	eachMethod(t, func(t *testing.T, method engine.Method) {
		options := engine.Options{Method: method, Grid: unitGrid(40, 40, 24), Channels: painted, Interleave: 2, Verify: true}
		w, err := shared.NewWorld(t.Context(), scene.New(floor), options)
		must(t, err)
		defer w.Close()
		must(t, w.Wait(t.Context()))
		id, err := w.Add(scene.Instance{Mesh: ball})
		must(t, errors.Join(err, w.Step(t.Context()), w.Step(t.Context())))
		must(t, errors.Join(w.Move(id, geom.Translate(geom.Vec3{16, 8, 0})), w.Step(t.Context()), w.Step(t.Context())))
		got, err := w.Volume(t.Context())
		must(t, err)
		wantSame(t, got, voxelize(t, scene.Merge(scene.New(floor), testmesh.Placed(geom.Translate(geom.Vec3{16, 8, 0}), ball)), options))
	})
}

func TestLargeGridsWorkOrAreRefused(t *testing.T) {
	eachMethod(t, func(t *testing.T, method engine.Method) {
		far := voxelize(t, scene.New(testmesh.Square(60000, 60010, 60000.5)), engine.Options{Method: method, Grid: unitGrid(65536, 65536, 65536)})
		if far.Count() != 100 {
			t.Errorf("a square of 100 voxels has %d", far.Count())
		}
		w, err := shared.NewWorld(t.Context(), scene.New(testmesh.Cube(0, 1)), engine.Options{Method: method, Resolution: 4096})
		must(t, err)
		defer w.Close()
		if err := w.Wait(t.Context()); !errors.Is(err, engine.ErrTooLarge) {
			t.Errorf("a world of 4096³ gives %v", err)
		}
	})
}

func TestRefusesByNameWhatItCannotGive(t *testing.T) {
	for name, options := range map[string]engine.Options{
		"robust fill": {Fill: engine.Robust}, "thin surface": {Surface: engine.Thin}, "conservative surface": {Surface: engine.Conservative},
		"channel emissive": {Channels: volume.Layout{{Name: volume.Emissive}}},
	} {
		for _, options.Method = range methods {
			if err := options.Validate(); !errors.Is(err, engine.ErrOptions) || !strings.Contains(err.Error(), name) {
				t.Errorf("%s with a %s gives %v", options.Method, name, err)
			}
		}
	}
}

// The paper's Table 1 has 89,600 voxels, and its figure 6 a difference of 0.15%.
func TestBunnyMatchesThePaper(t *testing.T) {
	bunny, err := format.LoadScene(testmain.Corpus(t, "bench", "bunny.ply"))
	must(t, err)
	finders := map[volume.Coord]int{}
	eachMethod(t, func(t *testing.T, method engine.Method) {
		v := voxelize(t, bunny, engine.Options{Method: method, Resolution: 213})
		if math.Abs(float64(v.Count())/89600-1) > 0.05 {
			t.Errorf("there are %d voxels, want 89,600 within 5%%", v.Count())
		}
		for c := range v.Voxels() {
			finders[c]++
		}
	})
	differing := 0
	for _, count := range finders {
		differing += 2 - count
	}
	if t.Logf("the methods differ in %d of %d voxels", differing, len(finders)); 100*differing > len(finders) {
		t.Error("that is over 1%")
	}
}

package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

var fills = []Fill{Robust, Parity, Flood}

func TestFilledCubes(t *testing.T) {
	for _, fill := range fills {
		var report Report
		wantCount(t, string(fill), verified(t, scene.New(testmesh.Cube(0, 2)), Options{Resolution: 8, Fill: fill, Report: &report}), 512)
		if report.EnclosedVolume != 8 || len(report.Warnings) > 0 {
			t.Errorf("%s encloses %v, with the warnings %q", fill, report.EnclosedVolume, report.Warnings)
		}
		for _, surface := range []Surface{Thin, NoSurface} {
			wantCount(t, fmt.Sprint(fill, surface), verified(t, scene.New(testmesh.Cube(0, 4)), Options{VoxelSize: 1, Bounds: cubeBounds(-2, 6), Surface: surface, Fill: fill}), 64)
		}
	}
}

func TestALargeFilledCubeIsCountedIn64Bits(t *testing.T) {
	var report Report
	wantCount(t, "the cube", voxelize(t, scene.New(testmesh.Cube(0, 1)), Options{Resolution: 2048, Fill: Parity, Report: &report}), 1<<33)
	if report.Voxels != 1<<33 || report.TreeBytes > 20<<20 {
		t.Errorf("the report has %d voxels in %d bytes", report.Voxels, report.TreeBytes)
	}
}

// wantInside compares a fill without a surface with a rule, at every voxel's centre
// on which the rule is sure.
func wantInside(t *testing.T, what string, v *volume.Volume, inside func(geom.Vec3) (is, sure bool)) {
	t.Helper()
	dims, count := v.Grid().Dims, 0
	for i := range dims[0] * dims[1] * dims[2] {
		c := volume.Coord{i % dims[0], i / dims[0] % dims[1], i / dims[0] / dims[1]}
		is, sure := inside(v.Grid().Center(c))
		if sure && is != v.At(c[0], c[1], c[2]) {
			t.Fatalf("%s: voxel %v is inside: %v", what, c, !is)
		}
		if sure && is {
			count++
		}
	}
	if count == 0 {
		t.Fatalf("%s: nothing is inside", what)
	}
}

func inShell(inner, outer float64) func(geom.Vec3) (bool, bool) {
	return func(p geom.Vec3) (bool, bool) {
		return p.Len() > inner && p.Len() < outer, min(math.Abs(p.Len()-inner), math.Abs(p.Len()-outer)) > .02
	}
}

func TestRingsFillAsTheirWindingNumbersSay(t *testing.T) {
	for _, share := range []float64{1, .75} {
		ring := testmesh.Ring(1, .4, share, 10)
		for _, fill := range fills {
			var report Report
			v := verified(t, scene.New(ring), Options{Resolution: 27, Fill: fill, Surface: NoSurface, Report: &report})
			wantInside(t, fmt.Sprint(fill, share), v, func(p geom.Vec3) (bool, bool) {
				is := testmesh.Winding(ring, p) > .5
				return is, is == (testmesh.Winding(ring, p.Add(geom.Vec3{.001, .002, .002})) > .5) && is == (testmesh.Winding(ring, p.Sub(geom.Vec3{.001, .002, .002})) > .5)
			})
			if len(report.Warnings) > 0 {
				t.Error(report.Warnings)
			}
		}
	}
}

func TestOnlyAFloodFillsACavity(t *testing.T) {
	ball := scene.New(testmesh.Sphere(geom.Vec3{}, 1, 32), testmesh.Flipped(testmesh.Sphere(geom.Vec3{}, .6, 32)))
	for fill, inner := range map[Fill]float64{Robust: .6, Parity: .6} {
		wantInside(t, string(fill), verified(t, ball, Options{Resolution: 70, Fill: fill, Surface: NoSurface}), inShell(inner, 1))
	}
	for _, surface := range []Surface{Thin, NoSurface} {
		wantInside(t, "flood", verified(t, ball, Options{Resolution: 70, Fill: Flood, Surface: surface}), func(p geom.Vec3) (bool, bool) {
			return p.Len() < 1, math.Abs(p.Len()-1) > .04
		})
	}
}

func TestRobustTakesTheUnionOfParts(t *testing.T) {
	o := Options{VoxelSize: 1, Fill: Robust, Surface: NoSurface}
	mirrored := testmesh.Placed(geom.Scale(geom.Vec3{-1, 1, 1}), testmesh.Box(geom.Vec3{-12, 4, 4}, geom.Vec3{-4, 12, 12}))
	for name, sc := range map[string]*scene.Scene{
		"plain":      scene.New(testmesh.Cube(0, 8), testmesh.Cube(4, 12)),
		"inside out": scene.New(testmesh.Flipped(testmesh.Cube(0, 8)), testmesh.Flipped(testmesh.Cube(4, 12))),
		"mirrored":   scene.Merge(scene.New(testmesh.Cube(0, 8)), mirrored),
		"repeated":   scene.New(testmesh.Cube(0, 8), testmesh.Cube(4, 12), testmesh.Cube(4, 12)),
	} {
		wantCount(t, name, verified(t, sc, o), 2*512-64)
	}
}

func TestNothingIsGainedBetweenCloseSpheres(t *testing.T) {
	left, right := testmesh.Sphere(geom.Vec3{-10.25, 0, 0}, 10, 24), testmesh.Sphere(geom.Vec3{10.25, 0, 0}, 10, 24)
	for _, fill := range fills {
		o := Options{VoxelSize: 1, Bounds: cubeBounds(-22.5, 22.5), Fill: fill, Surface: NoSurface}
		both := verified(t, scene.New(left, right), o)
		wantCount(t, string(fill), both, voxelize(t, scene.New(left), o).Count()+voxelize(t, scene.New(right), o).Count())
		if both.At(22, 22, 22) || !both.At(20, 22, 22) {
			t.Errorf("%s: the gap is not where it should be", fill)
		}
	}
}

func TestRaysThroughEdgesAndVerticesCountOnce(t *testing.T) {
	octahedron := testmesh.Sphere(geom.Vec3{.5, .5, .25}, 6, 2) // its edges and tips lie over voxels' centres
	for _, fill := range []Fill{Robust, Parity} {
		v := verified(t, scene.New(octahedron), Options{VoxelSize: 1, Bounds: cubeBounds(-8, 24), Fill: fill, Surface: NoSurface})
		wantInside(t, string(fill), v, func(p geom.Vec3) (bool, bool) {
			return math.Abs(p[0]-.5)+math.Abs(p[1]-.5)+math.Abs(p[2]-.25) < 6, true
		})
	}
}

func TestHolesLeaveNoStreaks(t *testing.T) {
	for face := range 6 {
		open := testmesh.Cube(0, 8)
		open.Triangles = slices.Delete(open.Triangles, 2*face, 2*face+2)
		wantCount(t, fmt.Sprint("without face ", face), verified(t, scene.New(open), Options{VoxelSize: 1, Bounds: cubeBounds(-9, 20), Fill: Robust, Surface: NoSurface}), 512)
	}
	sphere, random := testmesh.Sphere(geom.Vec3{}, 1, 40), rand.New(rand.NewPCG(1, 1))
	sphere.Triangles = slices.DeleteFunc(sphere.Triangles, func([3]uint32) bool { return random.IntN(50) == 0 })
	o := Options{Resolution: 80, Bounds: cubeBounds(-1.3, 1.3), Fill: Robust, Surface: NoSurface, Report: &Report{}}
	wantInside(t, "sphere", verified(t, scene.New(sphere), o), inShell(-1, 1))

	o.Fill = Parity
	verified(t, scene.New(sphere), o)
	wantWarning(t, *o.Report, "Options.Fill = Robust")
}

func TestALoneSheetHasNoInside(t *testing.T) {
	wavy := testmesh.Square(0, 1, 0)
	wavy.Positions[2][2] = .3
	o := Options{Resolution: 40, Bounds: cubeBounds(-2, 2), Fill: Robust, Surface: NoSurface}
	wantCount(t, "the sheet", verified(t, testmesh.Placed(testmesh.Tilted, wavy), o), 0)
	wantCount(t, "a cube over a floor", verified(t, scene.New(testmesh.Square(-2, 2, -1), testmesh.Cube(0, 1)), o), 1000)
}

func TestCracksCloseAndNeighboursStayApart(t *testing.T) {
	o := Options{VoxelSize: 1, Bounds: cubeBounds(-4, 44), Fill: Robust, Surface: NoSurface}
	cube, cracked := testmesh.Cube(0, 20), &scene.Scene{}
	for face := range slices.Chunk(cube.Triangles, 2) {
		side, _ := cube.Select(face)
		middle := geom.Widen(side.Positions[0]).Add(geom.Widen(side.Positions[2])).Mul(.5)
		shrink := geom.Translate(middle).Mul(geom.Scale(geom.Vec3{.97, .97, .97})).Mul(geom.Translate(middle.Mul(-1)))
		cracked = scene.Merge(cracked, testmesh.Placed(shrink, side))
	}
	wantCount(t, "a cracked cube", verified(t, cracked, o), 8000)

	left, right := testmesh.Cube(0, 16), testmesh.Box(geom.Vec3{22, 0, 0}, geom.Vec3{38, 16, 22})
	left.Triangles, right.Triangles = left.Triangles[:10], right.Triangles[:10]
	wantCount(t, "two open boxes under a roof", verified(t, scene.New(left, right, testmesh.Square(0, 38, 30)), o), 16*16*(16+22))
}

func TestBoundsMayCutASolid(t *testing.T) {
	for _, size := range []float64{20, 1e7} {
		for _, fill := range []Fill{Robust, Parity} {
			wantCount(t, fmt.Sprint(fill, size), verified(t, scene.New(testmesh.Cube(-size, size)), Options{VoxelSize: 1, Bounds: cubeBounds(0, 10), Fill: fill}), 1000)
		}
	}
}

func TestASphereHasItsVolume(t *testing.T) {
	sphere := testmesh.Sphere(geom.Vec3{}, 3, 48)
	for _, surface := range []Surface{NoSurface, Conservative} {
		var report Report
		voxelize(t, scene.New(sphere), Options{Fill: Robust, Surface: surface, Report: &report})
		if want := testmesh.Volume(sphere); math.Abs(report.EnclosedVolume/want-1) > .005 {
			t.Errorf("with a %s surface it encloses %v, want %v", surface, report.EnclosedVolume, want)
		}
	}
}

func TestTheInsideTakesTheColourOfANearSurface(t *testing.T) {
	sc := scene.New(testmesh.Painted(testmesh.Cube(0, 30), 1, 0, 0), testmesh.Painted(testmesh.Box(geom.Vec3{98, 0, 0}, geom.Vec3{128, 30, 30}), 0, 0, 1))
	for _, surface := range []Surface{Conservative, NoSurface} {
		v := verified(t, sc, Options{VoxelSize: 1, Fill: Robust, Surface: surface, Channels: channels(volume.Albedo)})
		for c := range v.Voxels() {
			if row := v.Row(c[0], c[1], c[2]); c[0] < 64 && row[0] != 255 || c[0] > 64 && row[2] != 255 {
				t.Fatalf("voxel %v is %v", c, row)
			}
		}
		if !v.At(15, 15, 15) {
			t.Error("the middle is empty")
		}
	}
}

func TestAFillCountsHundredsOfNestedShells(t *testing.T) {
	// Their winding numbers pass every power of 2 up to 256.
	var shells []*scene.Mesh
	for i := range 300 {
		shells = append(shells, testmesh.Cube(-3-float64(i)/10, 3+float64(i)/10))
	}
	o := Options{VoxelSize: 1, Fill: Robust, Surface: NoSurface}
	wantSame(t, "the shells", verified(t, testmesh.Placed(testmesh.Tilted, shells...), o), voxelize(t, testmesh.Placed(testmesh.Tilted, shells[299]), o))
}

// plates returns closed boxes that are each 2 voxels thick, so far apart along z.
func plates(count int, apart float64) *scene.Mesh {
	m := &scene.Mesh{}
	for i := range count {
		z := float64(i) * apart
		box := testmesh.Box(geom.Vec3{-1, -1, z}, geom.Vec3{9, 9, z + 2})
		first := uint32(len(m.Positions))
		m.Positions = append(m.Positions, box.Positions...)
		for _, v := range box.Triangles {
			m.Triangles = append(m.Triangles, [3]uint32{first + v[0], first + v[1], first + v[2]})
		}
	}
	return m
}

func TestAFillCountsThousandsOfSurfacesInAColumn(t *testing.T) {
	// The plates pass through the centres of voxels, which gives each column a sheet of its own.
	shear := geom.Identity()
	shear[2], shear[6] = 1, 1
	o := Options{VoxelSize: 1, Bounds: geom.Box{Max: geom.Vec3{8, 8, 8100}}, Fill: Robust, Surface: NoSurface}
	wantCount(t, "the stack", voxelize(t, testmesh.Placed(shear, plates(2000, 4)), o), 2000*2*8*8)

	o.Bounds.Max[2] = 32
	wantCount(t, "plates in one place", voxelize(t, testmesh.Placed(shear, plates(7400, 0)), o), 2*8*8)

	_, err := shared.Voxelize(t.Context(), testmesh.Placed(shear, plates(9000, 0)), o)
	if err == nil || !strings.Contains(err.Error(), "too many to fill") {
		t.Errorf("18,000 surfaces give %v", err)
	}
}

func TestAFillCountsTrianglesThatReachFarBelowTheGrid(t *testing.T) {
	a, b, c := [3]float32{2, 2, 20}, [3]float32{12, 2, 20}, [3]float32{7, 12, 20}
	tip := [3]float32{7, 6, -20000}
	spike := testmesh.Soup(a, b, c, b, a, tip, c, b, tip, a, c, tip)
	sc := testmesh.Placed(geom.Identity(), spike, testmesh.Cube(24, 50))
	v := verified(t, sc, Options{VoxelSize: 1, Bounds: cubeBounds(0, 64), Fill: Robust, Surface: NoSurface})
	if v.Count() <= 26*26*26 {
		t.Errorf("%d voxels are no more than the cube's", v.Count())
	}
}

func TestASlopeThroughTheCentresOfVoxelsIsFilledExactly(t *testing.T) {
	for _, slope := range []float64{1, 1.0 / 3, 2, 9, 1000} {
		shear := geom.Identity()
		shear[2], shear[6] = slope, -slope // z rises with x, and falls with y
		sc := testmesh.Placed(shear, testmesh.Cube(-11.5, 12.5))
		v := verified(t, sc, Options{VoxelSize: 1, Bounds: cubeBounds(-16, 16), Fill: Robust, Surface: NoSurface})
		if v.Count() == 0 {
			t.Errorf("the slope %v has no inside", slope)
		}
	}
}

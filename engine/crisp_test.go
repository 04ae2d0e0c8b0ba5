package engine

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

var (
	redPaint  = color.NRGBA{255, 0, 0, 255}
	bluePaint = color.NRGBA{0, 0, 255, 255}
)

func inRed(m *scene.Mesh) *scene.Mesh  { return testmesh.Painted(m, 1, 0, 0) }
func inBlue(m *scene.Mesh) *scene.Mesh { return testmesh.Painted(m, 0, 0, 1) }

func crisp(o Options) Options {
	o.Channels = channels(volume.Albedo)
	o.Colors = CrispColors
	return o
}

func TestCrispColoursAreThoseOfThePixels(t *testing.T) {
	paintAt := func(x, y int) color.NRGBA { return paints[(x*x+3*y+x*y)%6] }
	panel := &scene.Mesh{}
	addCard(panel, 0, 0, 0, 16, uvsOf(image.Rect(0, 0, 16, 16), 16))
	textured(panel, 16, paintAt)
	v := verified(t, scene.New(panel), crisp(Options{Resolution: 32}))
	wantAlbedos(t, "the panel", v, func(c volume.Coord) color.NRGBA { return paintAt(c[0]/2, c[1]/2) })

	for _, resolution := range []int{3, 11, 50} {
		v := verified(t, testmesh.Placed(testmesh.Tilted, panel), crisp(Options{Resolution: resolution}))
		for c := range v.Voxels() {
			if !slices.Contains(paints, albedoOf(v, c)) {
				t.Fatalf("voxel %v of %d is %v", c, resolution, albedoOf(v, c))
			}
		}
	}
}

func TestACrispVoxelTakesTheColourThatCoversMore(t *testing.T) {
	speckled := textured(testmesh.Square(0, 1, 0), 64, func(x, y int) color.NRGBA {
		if x%2 == 0 && y%2 == 0 {
			return black
		}
		return orange
	})
	wantAlbedos(t, "the texture", verified(t, scene.New(speckled), crisp(Options{Resolution: 8})), all(orange))

	left, right := &scene.Mesh{}, &scene.Mesh{}
	addCard(left, -2.3, -1, .5, 4, [4][2]float32{})
	addCard(right, 1.7, -1, .5, 4, [4][2]float32{})
	o := crisp(Options{VoxelSize: 1, Bounds: geom.Box{Min: geom.Vec3{1, 0, 0}, Max: geom.Vec3{2, 2, 1}}})
	wantAlbedos(t, "the seam", verified(t, scene.New(inRed(left), inBlue(right)), o), all(redPaint))
	wantAlbedos(t, "the seam", verified(t, scene.New(inBlue(left), inRed(right)), o), all(bluePaint))
}

func TestALiningDoesNotShowThroughItsSkin(t *testing.T) {
	shapes := map[string]func(size float64) *scene.Mesh{
		"ball": func(size float64) *scene.Mesh { return testmesh.Sphere(geom.Vec3{}, size, 24) },
		"cube": func(size float64) *scene.Mesh { return testmesh.Cube(-size, size) },
	}
	corners := map[string]int{"cube": 8} // where three walls meet, the rays may not tell their sides apart
	for name, shape := range shapes {
		for flips := range 4 {
			skin, lining := inRed(shape(16)), inBlue(shape(15.8))
			if flips&1 != 0 {
				skin = testmesh.Flipped(skin)
			}
			if flips&2 != 0 {
				lining = testmesh.Flipped(lining)
			}
			for _, size := range []float64{.7, 1, 3} {
				o := crisp(Options{VoxelSize: size, Bounds: cubeBounds(-30, 30), Branching: 2 << (flips % 3)})
				v := voxelize(t, testmesh.Placed(testmesh.Tilted, skin, lining), o)
				ofSkin := voxelize(t, testmesh.Placed(testmesh.Tilted, skin), o)
				wrong := 0
				for c := range ofSkin.Voxels() {
					if albedoOf(v, c) != redPaint {
						wrong++
					}
				}
				if wrong > corners[name] {
					t.Errorf("the %s with flips %d shows its lining in %d of %d voxels of size %v", name, flips, wrong, ofSkin.Count(), size)
				}
			}
		}
	}
}

func TestTheMoreOpenSideOfAWallShows(t *testing.T) {
	for _, gap := range []float32{0, .3} {
		for _, redHasRoom := range []bool{false, true} {
			front, back := inRed(testmesh.Square(0, 8, 100.4+gap)), inBlue(testmesh.Flipped(testmesh.Square(0, 8, 100.4)))
			ahead, behind, want := float32(170), float32(20), bluePaint
			if redHasRoom {
				ahead, want = 190, redPaint
			}
			sc := scene.New(front, back, testmesh.Square(0, 8, ahead), testmesh.Square(0, 8, behind))
			v := verified(t, sc, crisp(Options{VoxelSize: 1, Bounds: cubeBounds(0, 200)}))
			for i := range 64 {
				if got := albedoOf(v, volume.Coord{i % 8, i / 8, 100}); got != want {
					t.Fatalf("a wall %v thick is %v, want %v", gap, got, want)
				}
			}
		}
	}
}

func TestAPosterShowsOnItsWallUnlessItIsClear(t *testing.T) {
	for _, z := range []float32{.1, .5, .8} {
		for opacity, want := range map[float32]color.NRGBA{1: redPaint, .1: bluePaint} {
			poster := inRed(testmesh.Square(0, 8, z+.01))
			poster.Material.AlphaMode = scene.AlphaBlend
			poster.Material.BaseColor[3] = opacity
			v := verified(t, scene.New(poster, inBlue(testmesh.Square(0, 8, z))), crisp(Options{VoxelSize: 1}))
			wantAlbedos(t, fmt.Sprint("the wall at ", z), v, all(want))
		}
	}
}

func TestCrispColoursChangeNoOtherChannel(t *testing.T) {
	o := Options{Resolution: 40, Channels: everyChannel, Alpha: AlphaCut}
	average := voxelize(t, colourful(), o)
	o.Colors = CrispColors
	v := verified(t, colourful(), o)
	wantCount(t, "the crisp scene", v, average.Count())
	for c := range v.Voxels() {
		for _, name := range []string{volume.Normal, volume.Emissive, volume.Coverage, volume.Material} {
			wantNear(t, name, v.Value(name, c[0], c[1], c[2]), 1e-5, average.Value(name, c[0], c[1], c[2])...)
		}
	}
}

func TestCrispColoursSurviveOverflowsAndEveryMethod(t *testing.T) {
	sc := scene.New(inRed(testmesh.Sphere(geom.Vec3{}, 1, 24)), inBlue(testmesh.Flipped(testmesh.Sphere(geom.Vec3{}, .995, 16))))
	o := crisp(Options{Resolution: 90})
	want := voxelize(t, sc, o)
	overflowEverything(t)
	for _, o.Method = range exactMethods() {
		wantSame(t, string(o.Method), voxelize(t, sc, o), want)
	}
}

func TestAChangeFarAwayOpensAWallOfAWorld(t *testing.T) {
	front, back := inRed(testmesh.Square(0, 8, 100.6)), inBlue(testmesh.Flipped(testmesh.Square(0, 8, 100.4)))
	w := newWorld(t, scene.New(front, back, testmesh.Square(0, 8, 10)), crisp(Options{VoxelSize: 1, Bounds: cubeBounds(0, 256)}))
	id, err := w.Add(scene.Instance{Mesh: testmesh.Square(0, 8, 170)})
	must(t, err)
	wall := volume.Coord{3, 3, 100}
	closed := albedoOf(stepped(t, w), wall)
	must(t, w.Remove(id))
	if open := albedoOf(stepped(t, w), wall); closed != bluePaint || open != redPaint {
		t.Errorf("the wall is %v, and then %v", closed, open)
	}
}

func TestTheSlicingMethodsRefuseCrispColours(t *testing.T) {
	for _, o := range []Options{crisp(Options{Method: SliceClip}), {Colors: "sharp"}} {
		if err := o.Validate(); !errors.Is(err, ErrOptions) {
			t.Errorf("%s with %q: %v", o.Colors, o.Method, err)
		}
	}
}

// wantSkinAlone checks that the voxels of skin are red, when what else the scene has is added.
func wantSkinAlone(t *testing.T, transform geom.Mat4, o Options, skin *scene.Mesh, others ...*scene.Mesh) {
	t.Helper()
	v := voxelize(t, testmesh.Placed(transform, append(others, inRed(skin))...), crisp(o))
	for c := range voxelize(t, testmesh.Placed(transform, skin), crisp(o)).Voxels() {
		if albedoOf(v, c) != redPaint {
			t.Errorf("voxel %v of size %v is %v", c, o.VoxelSize, albedoOf(v, c))
		}
	}
}

func TestAFloorDoesNotShowThroughItsHouse(t *testing.T) {
	for _, transform := range []geom.Mat4{geom.Identity(), testmesh.Tilted} {
		for _, size := range []float64{.61, 1, 1.7} {
			for _, end := range []float32{10.2, 10.3} {
				floor := inBlue(testmesh.Square(-end, end, 2.4))
				wantSkinAlone(t, transform, Options{VoxelSize: size, Bounds: cubeBounds(-20, 20)}, testmesh.Cube(-10.3, 10.3), floor)
			}
		}
	}
}

func TestABallAboveAFloorHidesItsLining(t *testing.T) {
	lining := inBlue(testmesh.Flipped(testmesh.Sphere(geom.Vec3{}, 15.8, 24)))
	o := Options{VoxelSize: 1, Bounds: cubeBounds(-30, 30)}
	wantSkinAlone(t, geom.Identity(), o, testmesh.Sphere(geom.Vec3{}, 16, 24), lining, testmesh.Square(-30, 30, -18.5))
}

func TestCrispLabelsOnVerticesDoNotBlend(t *testing.T) {
	ball := testmesh.Sphere(geom.Vec3{}, 1, 8)
	for i := range ball.Positions {
		ball.Colors = append(ball.Colors, [4]float32{float32(i % 2), 0, float32(1 - i%2), 1})
	}
	v := verified(t, scene.New(ball), crisp(Options{Resolution: 40}))
	counts := map[color.NRGBA]int{}
	for c := range v.Voxels() {
		counts[albedoOf(v, c)]++
	}
	if len(counts) != 2 || counts[redPaint] == 0 || counts[bluePaint] == 0 {
		t.Errorf("the colours are %v", counts)
	}
}

func TestTheRaysOfATileSeeTheOthers(t *testing.T) {
	// Each side of the wall is closed in another tile, and the blue one has more room.
	front, back := inRed(testmesh.Square(0, 250, 250.6)), inBlue(testmesh.Flipped(testmesh.Square(0, 250, 250.4)))
	room := testmesh.Cube(-40, 400)
	o := crisp(Options{VoxelSize: 1, Bounds: cubeBounds(-50, 410), Memory: 12 << 20, Report: &Report{}})
	v := voxelize(t, scene.New(front, back, room), o)
	for i := range 250 * 250 {
		if got := albedoOf(v, volume.Coord{50 + i%250, 50 + i/250, 300}); got != bluePaint || o.Report.Tiles < 2 {
			t.Fatalf("the wall is %v in %d tiles", got, o.Report.Tiles)
		}
	}
}

func TestCrispColoursAreTheSameInSeveralRounds(t *testing.T) {
	// Under this limit the sums get a quarter of the memory, which is less than these voxels need.
	sc := scene.New(inRed(testmesh.Sphere(geom.Vec3{}, 1, 16)), inBlue(testmesh.Flipped(testmesh.Sphere(geom.Vec3{}, .999, 16))))
	o := crisp(Options{Resolution: 256})
	want := voxelize(t, sc, o)
	o.Memory = 24 << 20
	if sums := want.Count() * 4 * spirv.CrispWords; sums*channel.SumsMemoryDivisor < o.Memory {
		t.Fatalf("the sums take only %d bytes", sums)
	}
	wantSame(t, "the rounds", stepped(t, newWorld(t, sc, o)), want)
}

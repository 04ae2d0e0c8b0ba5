package engine

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// everyChannel is one layout for many tests, so that they share its pipelines.
var everyChannel = channels(ChannelNames()...)

func textured(m *scene.Mesh, size int, at func(x, y int) color.NRGBA) *scene.Mesh {
	picture := image.NewNRGBA(image.Rect(0, 0, size, size))
	for i := range size * size {
		picture.SetNRGBA(i%size, i/size, at(i%size, i/size))
	}
	testmesh.Painted(m, 1, 1, 1).Material.BaseColorTexture = &scene.Texture{Image: scene.NewImage("test", picture)}
	return m
}

func checker(x, y int) color.NRGBA {
	grey := uint8(255 * ((x + y) % 2))
	return color.NRGBA{grey, grey, grey, 255}
}

func wantNear(t *testing.T, what string, got []float64, tolerance float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Fatalf("%s is %.5g, want %.5g", what, got, want)
	}
}

func TestAFineCheckerAveragesInLinearLight(t *testing.T) {
	for _, resolution := range []int{7, 32} {
		v := voxelize(t, scene.New(textured(testmesh.Square(0, 1, 0), 256, checker)), Options{Resolution: resolution, Channels: channels(volume.Albedo)})
		for c := range v.Voxels() {
			if grey := v.Row(c[0], c[1], c[2])[1]; grey < 182 || grey > 194 {
				t.Fatalf("voxel %v of %d is %d, want 188", c, resolution, grey)
			}
		}
	}
}

func TestMeshesKeepTheirMaterialsAndIds(t *testing.T) {
	red, glowing := testmesh.Painted(testmesh.Square(0, 4, 0), 1, 0, 0), testmesh.Painted(testmesh.Square(0, 4, 3.5), 0, 0, 0)
	glowing.Material.Name, glowing.Material.Emissive = "lamp", [3]float32{40, 2, 0}
	var report Report
	v := voxelize(t, scene.Merge(scene.New(red), scene.New(glowing)), Options{VoxelSize: 1, Channels: everyChannel, Report: &report})
	for z, want := range map[int]map[string][]float64{
		0: {volume.Albedo: {1, 0, 0, 1}, volume.Material: {0}, volume.Object: {0}, volume.Emissive: {0, 0, 0}, volume.Coverage: {1}},
		3: {volume.Albedo: {0, 0, 0, 1}, volume.Material: {1}, volume.Object: {1}, volume.Emissive: {40, 2, 0}, volume.Light: {40, 2, 0}},
	} {
		for name, values := range want {
			wantNear(t, fmt.Sprint(name, z), v.Value(name, 1, 1, z), 1e-3, values...)
		}
	}
	if !slices.Equal(report.Materials, []string{"", "lamp"}) {
		t.Errorf("the materials are %q", report.Materials)
	}
}

func TestASphereHasItsNormalsAndItsArea(t *testing.T) {
	for _, smooth := range []bool{true, false} {
		sphere, area := testmesh.Sphere(geom.Vec3{}, 32, 80), 0.0
		if !smooth {
			sphere.Normals = nil
		}
		v := voxelize(t, testmesh.Placed(geom.Scale(geom.Vec3{1, -1, 1}), sphere), Options{VoxelSize: 1, Channels: everyChannel})
		for c := range v.Voxels() {
			normal := geom.Vec3(v.Value(volume.Normal, c[0], c[1], c[2]))
			if cosine := normal.Dot(v.Grid().Center(c).Normalize()); !(cosine > math.Cos(3*math.Pi/180)) {
				t.Fatalf("smooth %v: voxel %v has the normal %v", smooth, c, normal)
			}
			area += v.Value(volume.Coverage, c[0], c[1], c[2])[0]
		}
		wantNear(t, "the area", []float64{area / (4 * math.Pi * 32 * 32)}, .002, 1)
	}
}

func TestDeformedNormalsSurviveTheGuardBand(t *testing.T) {
	ground := testmesh.Square(-1e5, 1e5, .5)
	ground.Normals = slices.Repeat([][3]float32{{0, 0, 1}}, 4)
	ground.Targets = []scene.MorphTarget{{Normals: slices.Repeat([][3]float32{{1.5, 0, 0}}, 4)}}
	ground.Influences = slices.Repeat([]scene.Influence{{Joint: 0, Weight: 1}}, 4)
	swapXY := geom.Mat4{1: 1, 4: 1, 10: 1, 15: 1}

	w := newWorld(t, nil, Options{VoxelSize: 1, Bounds: cubeBounds(0, 8), Channels: everyChannel})
	_, err := w.Add(scene.Instance{Mesh: ground, Weights: []float64{.5}, Joints: []geom.Mat4{swapXY}})
	must(t, err)
	// The morph gives (.75, 0, 1), and the joint (0, .75, 1), whose length is 1.25.
	wantNear(t, "the normal", stepped(t, w).Value(volume.Normal, 2, 5, 0), .01, 0, .6, .8)
}

// bentGround returns a square from -half to half, whose vertices differ in every way that
// decides their normals. Deforming it leaves it in its plane.
func bentGround(half float32) scene.Instance {
	ground := testmesh.Square(-half, half, .5)
	ground.Normals = [][3]float32{{}, {1, 0, 1}, {0, 1, 5}, {0, -1, 1}}
	ground.Targets = []scene.MorphTarget{{Normals: [][3]float32{{}, {4, 0, 0}, {0, 9, 0}, {-3, 0, 0}}}}
	for _, share := range []float32{1, .9, .8, .7} {
		ground.Influences = append(ground.Influences,
			scene.Influence{Joint: 0, Weight: share},
			scene.Influence{Joint: 1, Weight: 1 - share},
			scene.Influence{Joint: 7}) // there is no such joint
	}
	quarterTurn := geom.Mat4{1: 1, 4: -1, 10: 1, 15: 1}
	return scene.Instance{Mesh: ground, Weights: []float64{.5}, Joints: []geom.Mat4{quarterTurn, geom.Identity()}}
}

func TestTheHostPosesNormalsAsTheDeviceDoes(t *testing.T) {
	// Both sizes are so much larger than the grid that it sees the same point of the ground.
	const withinGuardBand, beyondGuardBand = 4000, 1e6
	for _, scale := range []geom.Vec3{{1, 1, 1}, {-2, 1, 3}} {
		normalOf := func(half float32) []float64 {
			ground := bentGround(half)
			ground.Transform = geom.Scale(scale)
			w := newWorld(t, nil, Options{VoxelSize: 1, Bounds: cubeBounds(0, 8), Channels: everyChannel})
			_, err := w.Add(ground)
			must(t, err)
			v := stepped(t, w)
			height := int(.5 * scale[2])
			if !v.HasPoint(geom.Vec3{1.5, 1.5, .5 * scale[2]}) {
				t.Fatalf("scaled by %v, the ground of size %v is missing", scale, half)
			}
			return v.Value(volume.Normal, 1, 1, height)
		}
		wantNear(t, fmt.Sprint("the host's normal, scaled by ", scale), normalOf(beyondGuardBand), .01, normalOf(withinGuardBand)...)
	}
}

func TestAThinWallHasANormal(t *testing.T) {
	v := voxelize(t, scene.New(testmesh.Square(0, 4, .4), testmesh.Flipped(testmesh.Square(0, 4, .6))), Options{VoxelSize: 1, Channels: everyChannel})
	wantNear(t, "|z|", []float64{math.Abs(v.Value(volume.Normal, 2, 1, 0)[2])}, 1e-3, 1)
}

func TestLightFollowsLambertAndCastsShadows(t *testing.T) {
	sc := scene.New(testmesh.Painted(testmesh.Square(0, 32, .5), 1, .5, 0), testmesh.Square(0, 8, 6.5))
	for _, degrees := range []float64{0, 30, 70} {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		sun := scene.Light{Color: [3]float32{1, 1, 1}, Intensity: 2, Direction: geom.Vec3{-sin, 0, -cos}}
		v := voxelize(t, sc, Options{VoxelSize: 1, Channels: everyChannel, Lights: []scene.Light{sun}})
		lit := 2 * cos / math.Pi
		wantNear(t, "light", v.Value(volume.Light, 20, 20, 0), .02*lit/2, lit, lit/2, 0)
		wantNear(t, "sh", v.Value(volume.SH, 20, 20, 0), 1e-3, 2*.282095, 0, 2*.488603*cos, 2*.488603*sin)
		wantNear(t, "green sh", v.Value(volume.SHRGB, 20, 20, 0)[4:8], 1e-3, 2*.282095, 0, 2*.488603*cos, 2*.488603*sin)
		if degrees < 45 {
			wantNear(t, "shadow", v.Value(volume.Light, 2, 2, 0), 0, 0, 0, 0)
		}
	}
}

func TestLightsAddUp(t *testing.T) {
	lamp := scene.Light{Kind: scene.Point, Color: [3]float32{1, 1, 1}, Intensity: 100 * math.Pi, Position: geom.Vec3{4.5, 4.5, 10.5}}
	spot := lamp
	spot.Kind, spot.Direction, spot.InnerCone, spot.OuterCone = scene.Spot, geom.Vec3{0, 0, -1}, .1, .2
	sc := scene.New(testmesh.Square(0, 16, .5))
	sc.Nodes[0].Light = &lamp
	v := voxelize(t, sc, Options{VoxelSize: 1, Channels: everyChannel, Lights: []scene.Light{spot}})
	wantNear(t, "below both", v.Value(volume.Light, 4, 4, 0)[:1], .01, 2)
	wantNear(t, "outside the cone", v.Value(volume.Light, 14, 4, 0)[:1], .01, math.Sqrt(.5)/2)
}

func TestUserChannelsBlendByTheirRules(t *testing.T) {
	ramp, other := testmesh.Square(0, 8, .3), testmesh.Square(0, 8, .6)
	xs := []float32{0, 8, 8, 0}
	ramp.Values = map[string][]float32{"mean": xs, "most": xs, "sum": xs}
	sc := scene.Merge(scene.New(ramp), scene.New(other))
	sc.Nodes[1].Values = map[string][]float32{"mean": {-4}, "most": {-4}, "sum": {-4}, "wide": slices.Repeat([]float32{3}, 57)}
	layout := slices.Concat(everyChannel[:3], volume.Layout{{Name: "mean"}, {Name: "most", Blend: volume.Max}, {Name: "sum", Blend: volume.Add}, {Name: "wide", Type: volume.Float16}})
	v := voxelize(t, sc, Options{VoxelSize: 1, Channels: layout})
	for name, want := range map[string]float64{"mean": (5.5 - 4) / 2, "most": 5.5, "sum": 5.5 - 4} {
		wantNear(t, name, v.Value(name, 5, 2, 0), 1e-3, want)
	}
	wantNear(t, "wide", v.Value("wide", 5, 2, 0), 1e-3, slices.Repeat([]float64{1.5}, 57)...)

	layout[len(layout)-1].Type = volume.Float32
	if _, err := shared.Voxelize(t.Context(), sc, Options{Channels: layout}); !errors.Is(err, ErrOptions) {
		t.Errorf("more than 1,024 bits give %v", err)
	}
	if _, err := shared.Voxelize(t.Context(), sc, Options{Channels: channels("heat")}); err == nil || !strings.Contains(err.Error(), "albedo") || !strings.Contains(err.Error(), "wide") {
		t.Errorf("an unknown channel gives %v", err)
	}
}

func TestValuesAreNeverExtrapolated(t *testing.T) {
	sliver := testmesh.Soup([3]float32{0, 0, 0}, [3]float32{30, 17, 9}, [3]float32{30, 17.05, 9})
	sliver.Values = map[string][]float32{"v": {1, 1, 2}}
	v := voxelize(t, scene.New(sliver), Options{VoxelSize: 1, Channels: append(everyChannel[:3:3], volume.Channel{Name: "v"})})
	for c := range v.Voxels() {
		wantNear(t, fmt.Sprint(c), v.Value("v", c[0], c[1], c[2]), .5001, 1.5)
	}
}

func TestAlpha(t *testing.T) {
	leaf := textured(testmesh.Square(0, 16, 0), 16, func(x, _ int) color.NRGBA { return color.NRGBA{0, 255, 0, uint8(x / 8 * 255)} })
	leaf.Material.AlphaMode, leaf.Material.AlphaCutoff = scene.AlphaMask, .5
	o := Options{VoxelSize: 1, Report: &Report{}}
	for _, o.Channels = range []volume.Layout{nil, channels(volume.Albedo)} {
		o.Alpha = ""
		wantCount(t, "the whole leaf", voxelize(t, scene.New(leaf), o), 256)
		o.Alpha = AlphaCut
		if v := voxelize(t, scene.New(leaf), o); v.Count() != 128 || !v.At(8, 3, 0) || !o.Report.HasMasks {
			t.Errorf("the cut leaf has %d voxels", v.Count())
		}
	}
	glass := testmesh.Square(0, 16, 0)
	glass.Material = &scene.Material{BaseColor: [4]float32{1, 0, 0, .25}, AlphaMode: scene.AlphaBlend}
	wantNear(t, "glass", voxelize(t, scene.New(glass), o).Value(volume.Albedo, 9, 3, 0), .01, 1, 0, 0, .25)
}

func TestALeafHasNoColourOfItsClearCard(t *testing.T) {
	green := color.NRGBA{60, 170, 50, 255}
	disc := func(x, y int) color.NRGBA {
		if math.Hypot(float64(x)-127.5, float64(y)-127.5) < 102.4 {
			return green
		}
		return color.NRGBA{}
	}
	for _, mode := range []scene.AlphaMode{scene.AlphaMask, scene.AlphaBlend} {
		leaf := textured(testmesh.Square(0, 1, 0), 256, disc)
		leaf.Material.AlphaMode = mode
		leaf.Material.AlphaCutoff = .5
		for _, resolution := range []int{3, 32, 300} {
			for _, alpha := range []Alpha{AlphaKeep, AlphaCut} {
				o := Options{Resolution: resolution, Channels: channels(volume.Albedo), Alpha: alpha}
				v := verified(t, scene.New(leaf), o)
				share := float64(v.Count()) / float64(resolution*resolution)
				if alpha == AlphaCut && resolution > 3 && math.Abs(share-.503) > .02 {
					t.Errorf("mode %d at %d keeps %.3f of the card", mode, resolution, share)
				}
				for c := range v.Voxels() {
					row := v.Row(c[0], c[1], c[2])
					isFaint := row[3] < 16 // its sums have few bits
					if !isFaint && !slices.Equal(row[:3], []byte{green.R, green.G, green.B}) {
						t.Fatalf("mode %d at %d with %s has %v at %v", mode, resolution, alpha, row, c)
					}
				}
			}
		}
	}
}

func TestAnAlphaCutTakesAwayWhatHasNoOpacity(t *testing.T) {
	ghost := testmesh.Square(0, 4, 2)
	ghost.Material = &scene.Material{BaseColor: [4]float32{1, 1, 1, 0}, AlphaMode: scene.AlphaBlend}
	wantCount(t, "the floor", verified(t, scene.New(testmesh.Square(0, 4, 0), ghost), Options{VoxelSize: 1, Alpha: AlphaCut}), 16)
}

func TestAMissingEmissiveTextureGivesNoLight(t *testing.T) {
	square := testmesh.Painted(testmesh.Square(0, 4, 0), 0, 1, 0)
	square.Material.Emissive = [3]float32{1, 1, 1}
	square.Material.EmissiveTexture = &scene.Texture{Image: &scene.Image{Name: "lost.png", Load: func() (image.Image, error) { return nil, errors.New("gone") }}}
	o := Options{VoxelSize: 1, Channels: channels(volume.Emissive), Report: &Report{}, Verify: true}
	wantNear(t, "emission", voxelize(t, scene.New(square), o).Value(volume.Emissive, 1, 1, 0), 0, 0, 0, 0)
	if warnings := strings.Join(o.Report.Warnings, "\n"); !strings.Contains(warnings, "lost.png") || !strings.Contains(warnings, "gives no light") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestAMissingTextureLeavesTheFactor(t *testing.T) {
	square := testmesh.Painted(testmesh.Square(0, 4, 0), 0, 1, 0)
	square.Colors = slices.Repeat([][4]float32{{1, .5, 1, 1}}, 4)
	square.Material.BaseColorTexture = &scene.Texture{Image: &scene.Image{Name: "lost.png", Load: func() (image.Image, error) { return nil, errors.New("gone") }}}
	o := Options{VoxelSize: 1, Channels: channels(volume.Albedo), Report: &Report{}}
	wantNear(t, "albedo", voxelize(t, scene.New(square), o).Value(volume.Albedo, 1, 1, 0), .01, 0, .5, 0, 1)
	wantWarning(t, *o.Report, "lost.png")
}

// colourful returns a scene in which many triangles and materials share voxels.
func colourful() *scene.Scene {
	lamp := testmesh.Painted(testmesh.Sphere(geom.Vec3{.5, .2, .4}, .7, 48), .9, .3, .1)
	lamp.Material.Emissive = [3]float32{0, 1, 3}
	return testmesh.Placed(testmesh.Tilted, lamp, textured(testmesh.Square(-1, 1, .2), 64, checker), testmesh.Painted(testmesh.Cube(-.8, .3), .1, .2, .9))
}

var sunlight = []scene.Light{{Color: [3]float32{1, .9, .8}, Intensity: 3, Direction: geom.Vec3{-1, -2, -3}}}

func TestChannelsDependOnNothingButTheScene(t *testing.T) {
	o := Options{Resolution: 60, Channels: everyChannel, Lights: sunlight}
	want := verified(t, colourful(), o)
	for i, method := range exactMethods() {
		o.Method, o.Branching = method, 2<<i
		wantSame(t, string(method), voxelize(t, colourful(), o), want)
	}
	if bare := voxelize(t, colourful(), Options{Resolution: 60}); !slices.Equal(slices.Collect(bare.Blocks()), slices.Collect(want.Blocks())) {
		t.Error("the channels have changed which voxels are set")
	}
}

func TestAHeavyVoxelDoesNotOverflow(t *testing.T) {
	var layers []*scene.Mesh
	for i := range 600 {
		layers = append(layers, testmesh.Painted(testmesh.Square(0, 1, .5), float32(i%2), 1, 0))
	}
	v := voxelize(t, scene.New(layers...), Options{Resolution: 1, Channels: everyChannel})
	wantNear(t, "albedo", v.Value(volume.Albedo, 0, 0, 0), .01, .5, 1, 0, 1)
	wantNear(t, "coverage", v.Value(volume.Coverage, 0, 0, 0), .1, 600)
}

func TestAModelWithoutColoursIsAsWhiteAsBlendingMakesIt(t *testing.T) {
	for _, fill := range []Fill{NoFill, Robust} {
		sc, o := testmesh.Placed(testmesh.Tilted, testmesh.Cube(0, 1)), Options{Resolution: 40, Fill: fill, Channels: channels(volume.Albedo)}
		wantSame(t, "the cube", voxelize(t, sc, o), stepped(t, newWorld(t, sc, o)))
	}
}

func TestAPictureGetsTheChannelsThatShowItsScene(t *testing.T) {
	for want, c := range map[string]struct {
		scene   *scene.Scene
		options Options
	}{
		"":                {scene.New(testmesh.Cube(0, 1)), Options{}},
		"light":           {scene.New(testmesh.Cube(0, 1)), Options{Lights: sunlight}},
		"albedo emissive": {colourful(), Options{}},
		"albedo light":    {colourful(), Options{Lights: sunlight}},
		"albedo":          {colourful(), Options{Lights: sunlight, Method: SliceClip}},
	} {
		posed, err := c.scene.Pose(nil, 0)
		must(t, err)
		var names []string
		for _, channel := range PictureChannels(posed, c.options) {
			names = append(names, channel.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

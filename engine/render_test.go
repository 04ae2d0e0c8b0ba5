package engine

import (
	"bytes"
	"context"
	"errors"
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
	"github.com/voxkiln/voxkiln/internal/testpicture"
)

type renderer interface {
	Render(context.Context, RenderOptions) (*Picture, error)
}

func pictureOf(t *testing.T, r renderer, o RenderOptions) *image.RGBA {
	t.Helper()
	p, err := r.Render(t.Context(), o)
	must(t, err)
	return p.Image
}

func newExhibit(t *testing.T, source volume.Source, memory int64) *Exhibit {
	t.Helper()
	x, err := shared.NewExhibit(t.Context(), source, memory)
	must(t, err)
	t.Cleanup(x.Close)
	return x
}

func srgb(linear geom.Vec3) color.RGBA {
	var c [4]byte
	for i, x := range linear {
		volume.Channel{Type: volume.SRGB8, Components: 4}.Encode(c[:], i, x)
	}
	return color.RGBA{c[0], c[1], c[2], 255}
}

func backdropAt(o RenderOptions, y int) color.RGBA {
	down := float64(y) / float64(o.Height)
	return srgb(geom.Vec3{.026, .032, .05}.Mul(1 - down).Add(geom.Vec3{.105, .122, .165}.Mul(down)))
}

func difference(a, b color.RGBA) uint8 { return testpicture.Difference(a, b) }

// wantPixel is for a colour that is known without a reference image.
func wantPixel(t *testing.T, what string, picture *image.RGBA, x, y int, want color.RGBA) {
	t.Helper()
	got := picture.RGBAAt(x, y)
	if difference(got, want) > 1 {
		t.Errorf("%s: pixel %d,%d is %v, want %v", what, x, y, got, want)
	}
}

var (
	pureRed   = color.RGBA{255, 0, 0, 255}
	pureGreen = color.RGBA{0, 255, 0, 255}
	pureBlue  = color.RGBA{0, 0, 255, 255}
	pureBlack = color.RGBA{0, 0, 0, 255}
)

// headOn looks along -z, and puts x and y from 0 to 1 on the middle 32x32 of 64x64 pixels.
func headOn(view View) RenderOptions {
	camera := Camera{Eye: geom.Vec3{.5, .5, 1}, Target: geom.Vec3{.5, .5, 0}, FieldOfView: 90, Orthographic: true}
	return RenderOptions{View: view, Camera: camera, Width: 64, Height: 64, Samples: 1}
}

func inUnitCube(names ...string) Options {
	return Options{Resolution: 32, Bounds: cubeBounds(0, 1), Channels: channels(names...)}
}

// paintedSquare returns a square at z, from low to high in x and y.
func paintedSquare(low, high, z float32, c color.RGBA) *scene.Mesh {
	return testmesh.Painted(testmesh.Square(low, high, z), float32(c.R)/255, float32(c.G)/255, float32(c.B)/255)
}

// albedoWorld returns a world of some meshes in the unit cube, with the albedo as its only channel.
func albedoWorld(t *testing.T, meshes ...*scene.Mesh) *World {
	t.Helper()
	return newWorld(t, scene.New(meshes...), inUnitCube(volume.Albedo))
}

// The views without parts are made from slicemaps, and have their references in that package.
func TestEveryViewMatchesItsReference(t *testing.T) {
	solid := newWorld(t, testpicture.StillLife(), Options{Resolution: 32, Fill: Robust, Channels: channels(volume.Albedo)})
	sun := scene.Light{Kind: scene.Directional, Direction: geom.Vec3{2, -3, -1}, Color: [3]float32{1, .8, .6}, Intensity: 3}
	withAllChannels := newWorld(t, testpicture.StillLife(), Options{
		Resolution: 32,
		Channels:   channels(ChannelNames()...),
		Lights:     []scene.Light{sun},
	})
	for _, view := range Views() {
		if view.Parts() == 0 {
			continue
		}
		w := solid
		if view.Channel() != "" {
			w = withAllChannels
		}
		o := RenderOptions{View: view, Width: testpicture.Width, Height: testpicture.Height, Samples: 1}
		testpicture.Check(t, "view-"+string(view), pictureOf(t, w, o))
	}
}

func TestAPictureIsTheRightWayRound(t *testing.T) {
	quarters := [2][2]color.RGBA{{pureRed, pureGreen}, {pureBlue, pureBlack}}
	square := textured(testmesh.Square(0, 1, .5), 2, func(x, y int) color.NRGBA { return color.NRGBA(quarters[y][x]) })
	square.Material.BaseColorTexture.Nearest = true
	w := newWorld(t, scene.New(square), inUnitCube(volume.Albedo, volume.Normal))
	o := headOn(volume.Albedo)

	picture := pictureOf(t, w, o)
	wantPixel(t, "top left", picture, 16, 16, pureRed)
	wantPixel(t, "top right", picture, 47, 16, pureGreen)
	wantPixel(t, "bottom left", picture, 16, 47, pureBlue)
	wantPixel(t, "left of the square", picture, 15, 20, backdropAt(o, 20))
	wantPixel(t, "below the square", picture, 20, 48, backdropAt(o, 48))
	wantPixel(t, "the normal +z", pictureOf(t, w, headOn(volume.Normal)), 30, 30, color.RGBA{128, 128, 255, 255})

	mesh := pictureOf(t, w, headOn("mesh"))
	testpicture.Check(t, "textured-mesh", mesh)
	wantPixel(t, "left of the mesh", mesh, 15, 20, backdropAt(o, 20))
}

func TestSamplesSmoothAnEdge(t *testing.T) {
	w := albedoWorld(t, paintedSquare(0, 1, .5, pureRed))
	o := headOn(volume.Albedo)
	o.Camera.Eye[0] -= 1.0 / 64 // so that the left edge halves a pixel
	o.Camera.Target[0] -= 1.0 / 64
	o.Samples = 64
	whole := pictureOf(t, w, o)
	if got := whole.RGBAAt(16, 32); got.R < 184 || got.R > 200 {
		t.Errorf("a pixel that is half red has %v, want a red of 192", got)
	}

	o.Samples = 24
	pictureOf(t, w, o)
	o.Samples = 40
	o.Refine = true
	refined, err := w.Render(t.Context(), o)
	must(t, err)
	if refined.Samples != 64 || refined.Rays != 40*64*64 {
		t.Errorf("24 and 40 samples make %d, from %d rays", refined.Samples, refined.Rays)
	}
	if !bytes.Equal(refined.Image.Pix, whole.Pix) {
		t.Error("24 and 40 samples make another picture than 64 at once")
	}
}

func TestAPictureFollowsTheWorld(t *testing.T) {
	w := albedoWorld(t, paintedSquare(0, 1, .1, pureBlue))
	o := headOn(volume.Albedo)
	o.Refine = true // which must not mix two frames
	wantPixel(t, "at first", pictureOf(t, w, o), 20, 44, pureBlue)

	id, err := w.Add(scene.Instance{Mesh: paintedSquare(0, .3, .5, pureRed)})
	must(t, err)
	must(t, w.Step(t.Context()))
	wantPixel(t, "with a mover", pictureOf(t, w, o), 20, 44, pureRed)

	must(t, w.Move(id, geom.Translate(geom.Vec3{.6, .6, 0})))
	must(t, w.Step(t.Context()))
	moved := pictureOf(t, w, o)
	wantPixel(t, "where it was", moved, 20, 44, pureBlue)
	wantPixel(t, "where it is", moved, 41, 25, pureRed)
	testpicture.Check(t, "moved-mesh", pictureOf(t, w, headOn("mesh")))
}

func TestShadowsAndCornersAreDark(t *testing.T) {
	ground := testmesh.Box(geom.Vec3{0, 0, 0}, geom.Vec3{1, .02, 1})
	post := testmesh.Box(geom.Vec3{.4, 0, .3}, geom.Vec3{.6, .49, .7})
	w := newWorld(t, scene.New(ground, post), inUnitCube())
	o := headOn("voxels")
	o.Camera.Eye = geom.Vec3{.5, 1, .5}
	o.Camera.Target = geom.Vec3{.5, 0, .5}
	o.Samples = 8
	picture := pictureOf(t, w, o)
	testpicture.Check(t, "post-from-above", picture)

	// The sun is on the left.
	open := picture.RGBAAt(19, 30).G
	corner := picture.RGBAAt(27, 32).G
	shadow := picture.RGBAAt(41, 27).G
	if open < 170 || corner > open-4 || corner < shadow || shadow > open-40 {
		t.Errorf("the open ground has %d, the foot of the post %d, and its shadow %d", open, corner, shadow)
	}
}

func TestPartsHideOneAnother(t *testing.T) {
	w := albedoWorld(t, paintedSquare(0, .5, .8, pureRed), paintedSquare(0, 1, .3, pureBlue))
	o := headOn(volume.Albedo)
	o.Cut = Cut{"z", .5}
	wantPixel(t, "with the front cut away", pictureOf(t, w, o), 20, 36, pureBlue)

	o.Show = MeshPart
	both := pictureOf(t, w, o)
	testpicture.Check(t, "mesh-before-voxels", both)
	if got := both.RGBAAt(20, 36); got.B > 0 {
		t.Errorf("red triangles before blue voxels give %v, want no blue", got)
	}
	wantPixel(t, "voxels before triangles", both, 43, 36, pureBlue)
}

func TestOutlinesLieOnTheNodes(t *testing.T) {
	options := inUnitCube(volume.Albedo)
	options.Resolution = 64
	near := paintedSquare(.01, .24, .9, pureRed)
	far := paintedSquare(.13, .37, .1, pureBlue)
	w := newWorld(t, scene.New(near, far), options)

	o := headOn(volume.Albedo)
	o.Width, o.Height = 256, 256 // 8 pixels a voxel
	o.Camera.Eye = geom.Vec3{.25, .25, 1}
	o.Camera.Target = geom.Vec3{.25, .25, .75}
	plain := pictureOf(t, w, o)
	o.Show = TreePart
	for _, depth := range []int{1, 2} {
		o.TreeDepth = depth
		lined := pictureOf(t, w, o)
		brickHasLine := lined.RGBAAt(32, 240) != plain.RGBAAt(32, 240)
		if brickHasLine != (depth == 2) {
			t.Errorf("at depth %d, the edge of a brick has a line: %v", depth, brickHasLine)
		}
		if lined.RGBAAt(128, 110) == plain.RGBAAt(128, 110) {
			t.Errorf("at depth %d, the edge of a node has no line", depth)
		}
		wantPixel(t, "the middle of a brick", lined, 48, 240, pureRed)
		wantPixel(t, "the edge of no node", lined, 224, 240, plain.RGBAAt(224, 240))
	}

	// Close up, the camera sees less than one face of a wall's bricks.
	wall, err := w.Add(scene.Instance{Mesh: paintedSquare(0, 1, .999, pureGreen)})
	must(t, err)
	must(t, w.Step(t.Context()))
	o.Camera = Camera{Eye: geom.Vec3{.03, .03, 1.05}, Target: geom.Vec3{.2, .2, .1}, FieldOfView: 12}
	behindWall := pictureOf(t, w, o)
	for y := range o.Height {
		for x := range o.Width {
			if behindWall.RGBAAt(x, y) != pureGreen {
				t.Fatalf("a line shows through the face of a brick, at pixel %d,%d", x, y)
			}
		}
	}

	must(t, w.Remove(wall))
	must(t, w.Step(t.Context()))
	lined := pictureOf(t, w, o)
	o.Show = 0
	if bytes.Equal(lined.Pix, pictureOf(t, w, o).Pix) {
		t.Error("there is no line behind the wall")
	}
}

func TestACutShowsTheInside(t *testing.T) {
	options := inUnitCube(volume.Albedo)
	options.Fill = Robust
	w := newWorld(t, scene.New(testmesh.Painted(testmesh.Cube(.1, .9), 0, 1, 0)), options)
	o := headOn(volume.Albedo)
	wantPixel(t, "whole", pictureOf(t, w, o), 32, 32, pureGreen)

	o.Cut = Cut{"z", .5}
	cut := pictureOf(t, w, o)
	wantPixel(t, "the inside", cut, 32, 32, srgb(geom.Vec3{.72, .25, .11}))
	wantPixel(t, "the skin", cut, 19, 32, pureGreen)

	o.Cut = Cut{"-x", .5}
	cut = pictureOf(t, w, o)
	wantPixel(t, "the side that goes", cut, 31, 32, backdropAt(o, 32))
	wantPixel(t, "the side that stays", cut, 32, 32, pureGreen)
	testpicture.Check(t, "sliced-cube", pictureOf(t, w, headOn("slice")))
}

func TestEveryChannelHasAView(t *testing.T) {
	// Two grey squares under a blue sun. The hot one glows red.
	cold := testmesh.Painted(testmesh.Square(0, .5, .5), .5, .5, .5)
	cold.Values = map[string][]float32{"heat": {3, 3, 3, 3}}
	hot := testmesh.Painted(testmesh.Square(.5, 1, .5), .5, .5, .5)
	hot.Values = map[string][]float32{"heat": {7, 7, 7, 7}}
	hot.Material.Emissive = [3]float32{.5, 0, 0}
	o := inUnitCube(append(ChannelNames(), "heat")...)
	o.Channels[2].Type = volume.Float16
	o.Lights = []scene.Light{
		{Kind: scene.Directional, Direction: geom.Vec3{0, 0, -1}, Color: [3]float32{0, 0, 1}, Intensity: math.Pi / 2},
	}
	w := newWorld(t, &scene.Scene{Nodes: []*scene.Node{{Meshes: []*scene.Mesh{cold}}, {Meshes: []*scene.Mesh{hot}}}}, o)
	exhibit := newExhibit(t, stepped(t, w), 0)

	// What is known of the cold square a and the hot one b. In sRGB, 0.5 is 188 and 0.25 is 137, and
	// the views add a faint grey.
	same := func(a, b color.RGBA) bool { return a == b }
	distinct := func(a, b color.RGBA) bool { return difference(a, b) > 60 }
	for view, holds := range map[View]func(a, b color.RGBA) bool{
		volume.Emissive: func(a, b color.RGBA) bool { return a.R < 40 && b.R >= 187 && b.R < 192 && b.G < 40 },
		volume.Light:    func(a, b color.RGBA) bool { return a.B >= 136 && a.B < 143 && a.R < 40 && b.R >= 187 },
		volume.Coverage: same,
		volume.Material: distinct,
		volume.Object:   distinct,
		volume.SH:       same,
		volume.SHRGB:    same,
		"heat":          distinct,
	} {
		picture := pictureOf(t, w, headOn(view))
		testpicture.Check(t, "squares-"+string(view), picture)
		a := picture.RGBAAt(24, 40)
		b := picture.RGBAAt(40, 24)
		if !holds(a, b) {
			t.Errorf("%s shows the squares as %v and %v", view, a, b)
		}
		if !bytes.Equal(pictureOf(t, exhibit, headOn(view)).Pix, picture.Pix) {
			t.Errorf("%s of the volume differs from that of its world", view)
		}
	}
	for _, name := range ChannelNames() {
		if !slices.Contains(Views(), View(name)) {
			t.Errorf("the views lack %s", name)
		}
	}
}

// fullBlocks has a red, a green and a blue block of three sizes, side by side.
func fullBlocks(t *testing.T) *volume.Volume {
	b := volume.Builder{Layout: volume.Layout{{Name: volume.Albedo, Type: volume.SRGB8, Components: 4, Blend: volume.Average}}}
	b.Add(volume.Block{Size: 64, Mask: math.MaxUint64}, 255, 0, 0, 255)
	b.Add(volume.Block{Min: volume.Coord{64, 0, 0}, Size: 16, Mask: math.MaxUint64}, 0, 0, 255, 255)
	b.Add(volume.Block{Min: volume.Coord{80, 0, 0}, Size: 16, Mask: math.MaxUint64}, 0, 255, 0, 255)
	for x := range 32 {
		b.Add(volume.Block{Min: volume.Coord{4 * x, 124, 0}, Size: 4, Mask: math.MaxUint64}, 0, 0, 255, 255)
	}
	v, err := b.Volume(volume.Grid{VoxelSize: 1.0 / 128, Dims: [3]int{128, 128, 128}})
	must(t, err)
	return v
}

func TestAVolumeKeepsTheColoursOfFullBlocksAtAnyLevel(t *testing.T) {
	for memory, side := range map[int64]int{0: 128, 600: 64} {
		exhibit := newExhibit(t, fullBlocks(t), memory)
		if got := exhibit.Grid(); got.Dims[0] > side || memory == 0 && got.Dims[0] != side || got.Bounds() != cubeBounds(0, 1) {
			t.Errorf("with a limit of %d, the grid is %v", memory, got)
		}
		picture := pictureOf(t, exhibit, headOn(volume.Albedo))
		wantPixel(t, "the large block", picture, 24, 40, pureRed)
		wantPixel(t, "the first small one", picture, 33, 46, pureBlue)
		wantPixel(t, "the second", picture, 37, 46, pureGreen)
		wantPixel(t, "the bricks", picture, 40, 16, pureBlue)
	}
	if _, err := shared.NewExhibit(t.Context(), fullBlocks(t), 1); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a limit of one byte gives %v", err)
	}
}

func TestTheDefaultCameraShowsAllOfTheGrid(t *testing.T) {
	for _, size := range []geom.Vec3{{1, 1, 1}, {9, 1, 1}, {1, 9, 1}, {1, 1, 9}} {
		corner := geom.Vec3{1e3, 0, 0}
		box := testmesh.Painted(testmesh.Box(corner, corner.Add(size)), 1, 0, 0)
		w := newWorld(t, scene.New(box), Options{Resolution: 18, Channels: channels(volume.Albedo)})
		for _, camera := range []Camera{{}, {Orthographic: true}, {Up: geom.Vec3{0, 0, 1}, FieldOfView: 80}} {
			picture := pictureOf(t, w, RenderOptions{View: volume.Albedo, Camera: camera, Width: 150, Height: 100, Samples: 1})
			red := boundsOfColour(picture, pureRed)
			isWhole := red.In(picture.Rect.Inset(1))
			isLarge := red.Dx() >= 138 || red.Dy() >= 92
			if !isWhole || !isLarge {
				t.Errorf("with %+v, a box of %v covers %v", camera, size, red)
			}
		}
	}
}

func boundsOfColour(picture *image.RGBA, c color.RGBA) (bounds image.Rectangle) {
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if picture.RGBAAt(x, y) == c {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

func TestAPictureOfManyBandsHasNoSeam(t *testing.T) {
	w := albedoWorld(t, paintedSquare(0, 1, .5, pureRed))
	o := headOn(volume.Albedo)
	o.Width, o.Height = 1001, 1100
	picture := pictureOf(t, w, o)
	for y := range o.Height {
		wantPixel(t, "the last column", picture, 1000, y, backdropAt(o, y))
		if y >= 275 && y < 825 {
			wantPixel(t, "the middle", picture, 500, y, pureRed)
		}
	}
}

func TestARefusedPictureLeavesTheWorldUsable(t *testing.T) {
	w := albedoWorld(t, paintedSquare(0, 1, .5, pureRed))
	for cause, o := range map[string]RenderOptions{
		`unknown view "plaid"`: {View: "plaid"},
		"no normal channel":    {View: volume.Normal},
		"negative":             {Width: -1},
		"at most":              {Width: 60000, Height: 60000},
		`side "w"`:             {Cut: Cut{Side: "w"}},
		"cut is at":            {Cut: Cut{"x", math.NaN()}},
		"field of view":        {Camera: Camera{FieldOfView: 180}},
		"finite":               {Camera: Camera{Eye: geom.Vec3{math.Inf(1)}}},
	} {
		if _, err := w.Render(t.Context(), o); !errors.Is(err, ErrOptions) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	exhibit := newExhibit(t, stepped(t, w), 0)
	for _, r := range []renderer{w, exhibit} {
		if _, err := r.Render(cancelled, headOn(volume.Albedo)); !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled picture gives %v", err)
		}
		wantPixel(t, "afterwards", pictureOf(t, r, headOn(volume.Albedo)), 32, 32, pureRed)
	}
	if _, err := exhibit.Render(t.Context(), headOn("mesh")); !errors.Is(err, ErrOptions) {
		t.Errorf("the mesh of a volume gives %v", err)
	}
	exhibit.Close()
	if _, err := exhibit.Render(t.Context(), RenderOptions{}); !errors.Is(err, ErrClosed) {
		t.Errorf("a closed exhibit gives %v", err)
	}
}

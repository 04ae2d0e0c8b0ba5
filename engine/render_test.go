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

func difference(a, b color.RGBA) uint8 {
	return max(max(a.R, b.R)-min(a.R, b.R), max(a.G, b.G)-min(a.G, b.G), max(a.B, b.B)-min(a.B, b.B), max(a.A, b.A)-min(a.A, b.A))
}

func wantPixel(t *testing.T, what string, picture *image.RGBA, x, y int, want color.RGBA) {
	t.Helper()
	if got := picture.RGBAAt(x, y); difference(got, want) > 1 {
		t.Errorf("%s: pixel %d,%d is %v, want %v", what, x, y, got, want)
	}
}

var pureRed, pureGreen, pureBlue = color.RGBA{255, 0, 0, 255}, color.RGBA{0, 255, 0, 255}, color.RGBA{0, 0, 255, 255}

// headOn looks along -z, and puts x and y from 0 to 1 on the middle 32x32 of 64x64 pixels.
func headOn(view View) RenderOptions {
	camera := Camera{Eye: geom.Vec3{.5, .5, 1}, Target: geom.Vec3{.5, .5, 0}, FieldOfView: 90, Orthographic: true}
	return RenderOptions{View: view, Camera: camera, Width: 64, Height: 64, Samples: 1}
}

func inUnitCube(names ...string) Options {
	return Options{Resolution: 32, Bounds: cubeBounds(0, 1), Channels: channels(names...)}
}

func TestAPictureIsTheRightWayRound(t *testing.T) {
	square := textured(testmesh.Square(0, 1, .5), 2, func(x, y int) color.NRGBA {
		return color.NRGBA([]color.RGBA{pureRed, pureGreen, pureBlue, {0, 0, 0, 255}}[x+2*y])
	})
	square.Material.BaseColorTexture.Nearest = true
	w, o := newWorld(t, scene.New(square), inUnitCube(volume.Albedo, volume.Normal)), headOn(volume.Albedo)
	picture := pictureOf(t, w, o)
	wantPixel(t, "top left", picture, 16, 16, pureRed)
	wantPixel(t, "top right", picture, 47, 16, pureGreen)
	wantPixel(t, "bottom left", picture, 16, 47, pureBlue)
	wantPixel(t, "left of the square", picture, 15, 20, backdropAt(o, 20))
	wantPixel(t, "below the square", picture, 20, 48, backdropAt(o, 48))
	wantPixel(t, "the normal +z", pictureOf(t, w, headOn(volume.Normal)), 30, 30, color.RGBA{128, 128, 255, 255})

	mesh := pictureOf(t, w, headOn("mesh"))
	if a, b, c := mesh.RGBAAt(20, 24), mesh.RGBAAt(44, 26), mesh.RGBAAt(20, 38); a.R < 150 || a.G > 20 || b.G < 150 || b.R > 20 || c.B < 150 || c.R > 20 {
		t.Errorf("the mesh has %v, %v and %v where it is red, green and blue", a, b, c)
	}
	wantPixel(t, "left of the mesh", mesh, 15, 20, backdropAt(o, 20))
}

func TestSamplesSmoothAnEdge(t *testing.T) {
	w, o := newWorld(t, scene.New(testmesh.Painted(testmesh.Square(0, 1, .5), 1, 0, 0)), inUnitCube(volume.Albedo)), headOn(volume.Albedo)
	o.Samples, o.Camera.Eye[0], o.Camera.Target[0] = 64, .5-1.0/64, .5-1.0/64 // the left edge halves a pixel
	whole := pictureOf(t, w, o)
	if got := whole.RGBAAt(16, 32); got.R < 184 || got.R > 200 {
		t.Errorf("a pixel that is half red has %v, want a red of 192", got)
	}
	o.Samples = 24
	pictureOf(t, w, o)
	o.Samples, o.Refine = 40, true
	refined, err := w.Render(t.Context(), o)
	if must(t, err); refined.Samples != 64 || refined.Rays != 40*64*64 || !bytes.Equal(refined.Image.Pix, whole.Pix) {
		t.Errorf("24 and 40 samples make %d, from %d rays, or another picture than 64 at once", refined.Samples, refined.Rays)
	}
}

func TestAPictureFollowsTheWorld(t *testing.T) {
	w, o := newWorld(t, scene.New(testmesh.Painted(testmesh.Square(0, 1, .1), 0, 0, 1)), inUnitCube(volume.Albedo)), headOn(volume.Albedo)
	o.Refine = true // which must not mix two frames
	wantPixel(t, "at first", pictureOf(t, w, o), 20, 44, pureBlue)
	id, err := w.Add(scene.Instance{Mesh: testmesh.Painted(testmesh.Square(0, .3, .5), 1, 0, 0)})
	must(t, errors.Join(err, w.Step(t.Context())))
	wantPixel(t, "with a mover", pictureOf(t, w, o), 20, 44, pureRed)
	must(t, errors.Join(w.Move(id, geom.Translate(geom.Vec3{.6, .6, 0})), w.Step(t.Context())))
	moved := pictureOf(t, w, o)
	wantPixel(t, "where it was", moved, 20, 44, pureBlue)
	wantPixel(t, "where it is", moved, 41, 25, pureRed)
	if mesh := pictureOf(t, w, headOn("mesh")); mesh.RGBAAt(42, 26).R < 150 || mesh.RGBAAt(20, 38).B < 100 {
		t.Errorf("the mesh has %v on the mover and %v on what rests", mesh.RGBAAt(42, 26), mesh.RGBAAt(20, 38))
	}
}

func TestShadowsAndCornersAreDark(t *testing.T) {
	ground, post := testmesh.Box(geom.Vec3{0, 0, 0}, geom.Vec3{1, .02, 1}), testmesh.Box(geom.Vec3{.4, 0, .3}, geom.Vec3{.6, .49, .7})
	w, o := newWorld(t, scene.New(ground, post), inUnitCube()), headOn("voxels")
	o.Camera.Eye, o.Camera.Target, o.Samples = geom.Vec3{.5, 1, .5}, geom.Vec3{.5, 0, .5}, 8
	picture := pictureOf(t, w, o)
	open, corner, shadow := picture.RGBAAt(19, 30).G, picture.RGBAAt(27, 32).G, picture.RGBAAt(41, 27).G // the sun is on the left
	if open < 170 || corner > open-4 || corner < shadow || shadow > open-40 {
		t.Errorf("the open ground has %d, the foot of the post %d, and its shadow %d", open, corner, shadow)
	}
}

func TestPartsHideOneAnother(t *testing.T) {
	front, back := testmesh.Painted(testmesh.Square(0, .5, .8), 1, 0, 0), testmesh.Painted(testmesh.Square(0, 1, .3), 0, 0, 1)
	w, o := newWorld(t, scene.New(front, back), inUnitCube(volume.Albedo)), headOn(volume.Albedo)
	o.Cut = Cut{"z", .5}
	wantPixel(t, "with the front cut away", pictureOf(t, w, o), 20, 36, pureBlue)
	o.Show = MeshPart
	both := pictureOf(t, w, o)
	if got := both.RGBAAt(20, 36); got.R < 150 || got.B > 0 {
		t.Errorf("triangles before voxels give %v, want red", got)
	}
	wantPixel(t, "voxels before triangles", both, 43, 36, pureBlue)
}

func TestOutlinesLieOnTheNodes(t *testing.T) {
	o := inUnitCube(volume.Albedo)
	o.Resolution = 64
	near, far := testmesh.Painted(testmesh.Square(.01, .24, .9), 1, 0, 0), testmesh.Painted(testmesh.Square(.13, .37, .1), 0, 0, 1)
	w, look := newWorld(t, scene.New(near, far), o), headOn(volume.Albedo)
	look.Width, look.Height, look.Camera.Eye, look.Camera.Target = 256, 256, geom.Vec3{.25, .25, 1}, geom.Vec3{.25, .25, .75} // 8 pixels a voxel
	plain := pictureOf(t, w, look)
	for depth, wantLine := range []bool{false, true} {
		look.Show, look.TreeDepth = TreePart, depth+1
		lined := pictureOf(t, w, look)
		if got := lined.RGBAAt(32, 240) != plain.RGBAAt(32, 240); got != wantLine {
			t.Errorf("at depth %d, the edge of a brick has a line: %v", depth+1, got)
		}
		if lined.RGBAAt(128, 110) == plain.RGBAAt(128, 110) {
			t.Errorf("at depth %d, the edge of a node has no line", depth+1)
		}
		wantPixel(t, "the middle of a brick", lined, 48, 240, pureRed)
		wantPixel(t, "the edge of no node", lined, 224, 240, plain.RGBAAt(224, 240))
	}

	// Close up, the camera sees less than one face of a wall's bricks.
	wall, err := w.Add(scene.Instance{Mesh: testmesh.Painted(testmesh.Square(0, 1, .999), 0, 1, 0)})
	must(t, errors.Join(err, w.Step(t.Context())))
	look.Camera = Camera{Eye: geom.Vec3{.03, .03, 1.05}, Target: geom.Vec3{.2, .2, .1}, FieldOfView: 12}
	behindWall := pictureOf(t, w, look)
	for i := range 256 * 256 {
		if behindWall.RGBAAt(i%256, i/256) != pureGreen {
			t.Fatalf("a line shows through the face of a brick, at pixel %d,%d", i%256, i/256)
		}
	}
	must(t, errors.Join(w.Remove(wall), w.Step(t.Context())))
	lined := pictureOf(t, w, look)
	if look.Show = 0; bytes.Equal(lined.Pix, pictureOf(t, w, look).Pix) {
		t.Error("there is no line behind the wall")
	}
}

func TestASliceShowsTheInside(t *testing.T) {
	o := inUnitCube(volume.Albedo)
	o.Fill = Robust
	w, look := newWorld(t, scene.New(testmesh.Painted(testmesh.Cube(.1, .9), 0, 1, 0)), o), headOn(volume.Albedo)
	wantPixel(t, "whole", pictureOf(t, w, look), 32, 32, pureGreen)
	look.Cut = Cut{"z", .5}
	cut := pictureOf(t, w, look)
	wantPixel(t, "the inside", cut, 32, 32, srgb(geom.Vec3{.72, .25, .11}))
	wantPixel(t, "the skin", cut, 19, 32, pureGreen)
	look.Cut = Cut{"-x", .5}
	cut = pictureOf(t, w, look)
	wantPixel(t, "the side that goes", cut, 31, 32, backdropAt(look, 32))
	wantPixel(t, "the side that stays", cut, 32, 32, pureGreen)
	if got := pictureOf(t, w, headOn("slice")).RGBAAt(32, 32); got.R < got.G+40 {
		t.Errorf("the slice view has %v inside", got)
	}
}

func TestEveryChannelHasAView(t *testing.T) {
	dim, bright := testmesh.Painted(testmesh.Square(0, .5, .5), .5, .5, .5), testmesh.Painted(testmesh.Square(.5, 1, .5), .5, .5, .5)
	bright.Material.Emissive = [3]float32{.5, 0, 0}
	dim.Values, bright.Values = map[string][]float32{"heat": {3, 3, 3, 3}}, map[string][]float32{"heat": {7, 7, 7, 7}}
	o := inUnitCube(append(ChannelNames(), "heat")...)
	o.Channels[2].Type = volume.Float16
	o.Lights = []scene.Light{{Kind: scene.Directional, Direction: geom.Vec3{0, 0, -1}, Color: [3]float32{0, 0, 1}, Intensity: math.Pi / 2}}
	w := newWorld(t, &scene.Scene{Nodes: []*scene.Node{{Meshes: []*scene.Mesh{dim}}, {Meshes: []*scene.Mesh{bright}}}}, o)
	exhibit := newExhibit(t, stepped(t, w), 0)
	for view, holds := range map[View]func(dim, bright color.RGBA) bool{
		volume.Emissive: func(a, b color.RGBA) bool { return a.R < 40 && b.R >= 187 && b.R < 192 && b.G < 40 },
		volume.Light:    func(a, b color.RGBA) bool { return a.B >= 136 && a.B < 143 && a.R < 40 && b.R >= 187 },
		volume.Coverage: func(a, b color.RGBA) bool { return a == b && a.R > a.G && a.G > a.B },
		volume.Material: func(a, b color.RGBA) bool { return difference(a, b) > 60 },
		volume.Object:   func(a, b color.RGBA) bool { return difference(a, b) > 60 },
		volume.SH:       func(a, b color.RGBA) bool { return a == b && a.R > 35 && a.R < 70 },
		volume.SHRGB:    func(a, b color.RGBA) bool { return a == b && a.B > 120 && a.R < 40 },
		"heat":          func(a, b color.RGBA) bool { return a.R < 40 && a.B > 70 && b.R > 180 && b.G > 180 },
	} {
		picture := pictureOf(t, w, headOn(view))
		if a, b := picture.RGBAAt(24, 40), picture.RGBAAt(40, 24); !holds(a, b) {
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
		w := newWorld(t, scene.New(testmesh.Painted(testmesh.Box(geom.Vec3{1e3, 0, 0}, size.Add(geom.Vec3{1e3, 0, 0})), 1, 0, 0)), Options{Resolution: 18, Channels: channels(volume.Albedo)})
		for _, camera := range []Camera{{}, {Orthographic: true}, {Up: geom.Vec3{0, 0, 1}, FieldOfView: 80}} {
			o := RenderOptions{View: volume.Albedo, Camera: camera, Width: 150, Height: 100, Samples: 1}
			picture, red := pictureOf(t, w, o), image.Rectangle{}
			for i := range o.Width * o.Height {
				if x, y := i%o.Width, i/o.Width; picture.RGBAAt(x, y) == pureRed {
					red = red.Union(image.Rect(x, y, x+1, y+1))
				}
			}
			if !red.In(picture.Rect.Inset(1)) || red.Dx() < 138 && red.Dy() < 92 {
				t.Errorf("with %+v, a box of %v covers %v", camera, size, red)
			}
		}
	}
}

func TestAPictureOfManyBandsHasNoSeam(t *testing.T) {
	w, o := newWorld(t, scene.New(testmesh.Painted(testmesh.Square(0, 1, .5), 1, 0, 0)), inUnitCube(volume.Albedo)), headOn(volume.Albedo)
	o.Width, o.Height = 1001, 1100
	picture := pictureOf(t, w, o)
	for y := range o.Height {
		if wantPixel(t, "the last column", picture, 1000, y, backdropAt(o, y)); y >= 275 && y < 825 {
			wantPixel(t, "the middle", picture, 500, y, pureRed)
		}
	}
}

func TestARefusedPictureLeavesTheWorldUsable(t *testing.T) {
	w := newWorld(t, scene.New(testmesh.Painted(testmesh.Square(0, 1, .5), 1, 0, 0)), inUnitCube(volume.Albedo))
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

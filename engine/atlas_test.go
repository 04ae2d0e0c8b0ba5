package engine

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

var (
	black  = color.NRGBA{0, 0, 0, 255}
	orange = color.NRGBA{230, 140, 40, 255}
	paints = []color.NRGBA{
		{200, 40, 40, 255}, {40, 160, 60, 255}, {40, 70, 200, 255}, {230, 200, 40, 255}, {240, 240, 240, 255}, {120, 70, 30, 255},
	}
)

func albedoOf(v *volume.Volume, c volume.Coord) color.NRGBA {
	row := v.Row(c[0], c[1], c[2])
	return color.NRGBA{row[0], row[1], row[2], row[3]}
}

// wantAlbedos checks each voxel of v, which must have some.
func wantAlbedos(t *testing.T, what string, v *volume.Volume, want func(volume.Coord) color.NRGBA) {
	t.Helper()
	if v.Count() == 0 {
		t.Fatalf("%s has no voxels", what)
	}
	for c := range v.Voxels() {
		if got := albedoOf(v, c); got != want(c) {
			t.Fatalf("%s has %v at %v of %v, want %v", what, got, c, v.Grid().Dims, want(c))
		}
	}
}

func all(c color.NRGBA) func(volume.Coord) color.NRGBA {
	return func(volume.Coord) color.NRGBA { return c }
}

// addCard adds the square from (x, y, z) to (x+side, y+side, z) to m. Its corners are at uvs, in order around it.
func addCard(m *scene.Mesh, x, y, z, side float32, uvs [4][2]float32) {
	first := uint32(len(m.Positions))
	m.Positions = append(m.Positions, [3]float32{x, y, z}, [3]float32{x + side, y, z}, [3]float32{x + side, y + side, z}, [3]float32{x, y + side, z})
	m.Triangles = append(m.Triangles, [3]uint32{first, first + 1, first + 2}, [3]uint32{first, first + 2, first + 3})
	if len(m.UVs) == 0 {
		m.UVs = make([][][2]float32, 1)
	}
	m.UVs[0] = append(m.UVs[0], uvs[:]...)
}

// uvsOf returns the corners of a rectangle of pixels, in an image with a side of size.
func uvsOf(r image.Rectangle, size float32) [4][2]float32 {
	left, top, right, bottom := float32(r.Min.X)/size, float32(r.Min.Y)/size, float32(r.Max.X)/size, float32(r.Max.Y)/size
	return [4][2]float32{{left, top}, {right, top}, {right, bottom}, {left, bottom}}
}

// scan returns a panel of 32 x 32 cards. Each is an island of 10 pixels, in a cell of 16 that is black beyond it.
func scan(paintOf func(x, y int) color.NRGBA) *scene.Mesh {
	m := &scene.Mesh{}
	for i := range 32 * 32 {
		x, y := i%32, i/32
		addCard(m, float32(x), float32(y), 0, 1, uvsOf(image.Rect(3, 3, 13, 13).Add(image.Pt(16*x, 16*y)), 512))
	}
	return textured(m, 512, func(x, y int) color.NRGBA {
		if image.Pt(x%16, y%16).In(image.Rect(3, 3, 13, 13)) {
			return paintOf(x/16, y/16)
		}
		return black
	})
}

func TestAnAtlasGivesNoColourOfItsGutters(t *testing.T) {
	for _, colors := range []Colors{AverageColors, CrispColors} {
		for _, resolution := range []int{1, 7, 32, 100, 450} {
			o := Options{Resolution: resolution, Channels: channels(volume.Albedo), Colors: colors, Verify: resolution < 450}
			wantAlbedos(t, string(colors), voxelize(t, scene.New(scan(func(int, int) color.NRGBA { return orange })), o), all(orange))
		}
	}
}

func TestIslandsThatTouchKeepTheirOwnColours(t *testing.T) {
	// Each card takes all of one swatch, in an image that repeats.
	for _, repeat := range []image.Point{{0, 0}, {-48, 96}} {
		m := &scene.Mesh{}
		for i := range paints {
			addCard(m, 0, 0, float32(i), 5, uvsOf(image.Rect(8*i, 5, 8*i+8, 12).Add(repeat), 48))
		}
		textured(m, 48, func(x, _ int) color.NRGBA { return paints[x/8] })
		for _, voxelsAUnit := range []int{1, 3, 20} {
			v := verified(t, scene.New(m), Options{VoxelSize: 1 / float64(voxelsAUnit), Bounds: cubeBounds(-.01, 6), Channels: channels(volume.Albedo)})
			wantAlbedos(t, "the stack", v, func(c volume.Coord) color.NRGBA { return paints[c[2]/voxelsAUnit] })
		}
	}
}

func TestASlantedIslandHasNoColourOfWhatItsBoundsHold(t *testing.T) {
	m := &scene.Mesh{}
	addCard(m, 0, 0, 0, 1, [4][2]float32{{.5, .1}, {.9, .5}, {.5, .9}, {.1, .5}})
	textured(m, 256, func(x, y int) color.NRGBA {
		if math.Abs(float64(x)-127.5)+math.Abs(float64(y)-127.5) <= .4*256 { // as a baker fills it, without a margin
			return orange
		}
		return black
	})
	m.Material.Emissive = [3]float32{1, 1, 1}
	m.Material.EmissiveTexture = m.Material.BaseColorTexture
	for _, resolution := range []int{1, 5, 16} {
		v := verified(t, scene.New(m), Options{Resolution: resolution, Channels: everyChannel})
		wantAlbedos(t, "the diamond", v, all(orange))
		wantNear(t, "the emission", v.Value(volume.Emissive, 0, 0, 0), 1e-3, v.Value(volume.Albedo, 0, 0, 0)[:3]...)
	}
}

func TestAStripThatRepeatsHasNoColourOfTheNextStrip(t *testing.T) {
	m := &scene.Mesh{}
	addCard(m, 0, 0, 0, 1, uvsOf(image.Rect(-100, 8, 300, 16), 48))
	textured(m, 48, func(_, y int) color.NRGBA { return paints[y/8] })
	wantAlbedos(t, "the strip", verified(t, scene.New(m), Options{Resolution: 9, Channels: channels(volume.Albedo)}), all(paints[1]))
}

func TestAnIslandWrapsAsItsTextureDoes(t *testing.T) {
	for wrap, want := range map[scene.Wrap][4]int{scene.Repeat: {4, 5, 0, 1}, scene.Mirror: {4, 5, 5, 4}, scene.Clamp: {4, 5, 5, 5}} {
		m := &scene.Mesh{}
		addCard(m, 0, 0, 0, 1, uvsOf(image.Rect(4, 0, 8, 4), 6))
		textured(m, 6, func(x, _ int) color.NRGBA { return paints[x] }).Material.BaseColorTexture.WrapU = wrap
		v := verified(t, scene.New(m), Options{Resolution: 4, Channels: channels(volume.Albedo), Colors: CrispColors})
		wantAlbedos(t, "the card", v, func(c volume.Coord) color.NRGBA { return paints[want[c[0]]] })
	}
}

func TestCardsThatShareTheirEdgesAreOneIsland(t *testing.T) {
	ramp := func(x, y int) color.NRGBA { return color.NRGBA{uint8(80 * x), uint8(80 * y), 0, 255} }
	whole, cards := &scene.Mesh{}, &scene.Mesh{}
	addCard(whole, 0, 0, 0, 4, uvsOf(image.Rect(0, 0, 4, 4), 4))
	for i := range 16 {
		addCard(cards, float32(i%4), float32(i/4), 0, 1, uvsOf(image.Rect(0, 0, 1, 1).Add(image.Pt(i%4, i/4)), 4))
	}
	o := Options{Resolution: 32, Channels: channels(volume.Albedo)}
	want := voxelize(t, scene.New(textured(whole, 4, ramp)), o)
	got := voxelize(t, scene.New(textured(cards, 4, ramp)), o)
	for c := range want.Voxels() {
		wantNear(t, "the ramp", got.Value(volume.Albedo, c[0], c[1], c[2]), .01, want.Value(volume.Albedo, c[0], c[1], c[2])...)
	}
}

func TestAnIslandKeepsItsChartInTilesAndBeyondTheGuardBand(t *testing.T) {
	paintOf := func(x, y int) color.NRGBA { return paints[(x+2*y)%6] }
	o := Options{Resolution: 320, Channels: channels(volume.Albedo), Colors: CrispColors, Memory: 4 << 20, Report: &Report{}}
	wantAlbedos(t, "the tiles", voxelize(t, scene.New(scan(paintOf)), o), func(c volume.Coord) color.NRGBA { return paintOf(c[0]/10, c[1]/10) })
	if o.Report.Tiles < 2 {
		t.Errorf("there are %d tiles", o.Report.Tiles)
	}

	ground := scan(paintOf)
	for i, p := range ground.Positions {
		ground.Positions[i] = [3]float32{(p[0] - 5) * 1e5, (p[1] - 5) * 1e5, 0}
	}
	o = Options{VoxelSize: 1, Bounds: cubeBounds(-8, 8), Channels: channels(volume.Albedo)}
	wantAlbedos(t, "the ground", verified(t, scene.New(ground), o), func(c volume.Coord) color.NRGBA { return paintOf(4+c[0]/8, 4+c[1]/8) })
}

func TestAHugeGroundKeepsTheDetailOfItsTexture(t *testing.T) {
	// A pixel is a voxel wide.
	const half = 1 << 16
	ground := &scene.Mesh{}
	addCard(ground, -half/2, -half/2, 0, half, uvsOf(image.Rect(0, 0, half, half), 64))
	sc := testmesh.Placed(geom.Scale(geom.Vec3{4, 4, 4}), textured(ground, 64, func(x, _ int) color.NRGBA { return paints[x%6] }))
	v := voxelize(t, sc, Options{VoxelSize: 4, Bounds: cubeBounds(0, 24), Channels: channels(volume.Albedo), Colors: CrispColors})
	wantAlbedos(t, "the ground", v, func(c volume.Coord) color.NRGBA { return paints[c[0]] })
}

func TestAnIslandThatStraysOverAClampedBorderKeepsItsOutline(t *testing.T) {
	m := &scene.Mesh{}
	addCard(m, 0, 0, 0, 1, [4][2]float32{{.5, -.01}, {1, .5}, {.5, 1}, {-.01, .5}})
	texture := textured(m, 256, func(x, y int) color.NRGBA {
		if math.Abs(float64(x)-127.5)+math.Abs(float64(y)-127.5) <= 134 {
			return orange
		}
		return black
	}).Material.BaseColorTexture
	texture.WrapU, texture.WrapV = scene.Clamp, scene.Clamp
	wantAlbedos(t, "the diamond", verified(t, scene.New(m), Options{Resolution: 4, Channels: channels(volume.Albedo)}), all(orange))
}

func TestAWhollyClearIslandHasTheColourOfWhatIsNotClear(t *testing.T) {
	m := &scene.Mesh{}
	addCard(m, 0, 0, 0, 1, uvsOf(image.Rect(1, 1, 7, 7), 16))
	textured(m, 16, func(x, _ int) color.NRGBA { return [2]color.NRGBA{{}, orange}[x/8] }).Material.AlphaMode = scene.AlphaMask
	wantAlbedos(t, "the card", verified(t, scene.New(m), Options{Resolution: 8, Channels: channels(volume.Albedo)}), all(orange))
}

func TestAWorldMakesChartsOnlyForNewIslands(t *testing.T) {
	material := textured(&scene.Mesh{}, 48, func(x, _ int) color.NRGBA { return paints[x/8] }).Material
	picture := material.BaseColorTexture.Image
	load, loads := picture.Load, 0
	picture.Load = func() (image.Image, error) {
		loads++
		return load()
	}
	card := func(paint int, z float32) *scene.Mesh {
		m := &scene.Mesh{Material: material}
		addCard(m, 0, 0, z+.5, 4, uvsOf(image.Rect(8*paint, 0, 8*paint+8, 8), 48))
		return m
	}
	first := card(0, 0)
	w := newWorld(t, scene.New(first), Options{VoxelSize: 1, Bounds: cubeBounds(0, 256), Channels: channels(volume.Albedo), Verify: true})
	stepped(t, w)

	_, err := w.Add(scene.Instance{Mesh: card(1, 1)})
	must(t, err)
	if rebuildsBase(t, w) || loads != 2 {
		t.Errorf("a new island has rebuilt the world, or taken %d loads in all", loads)
	}
	_, err = w.Add(scene.Instance{Mesh: card(0, 2)})
	must(t, err)
	moved := slices.Clone(first.Positions)
	for i := range moved {
		moved[i] = geom.Widen(moved[i]).Add(geom.Vec3{0, 0, 4}).Narrow()
	}
	must(t, w.SetVertices(first, moved, nil))
	wantAlbedos(t, "the cards", stepped(t, w), func(c volume.Coord) color.NRGBA { return paints[c[2]%2] })
	if loads != 2 {
		t.Errorf("islands that are known have taken %d loads in all", loads)
	}
}

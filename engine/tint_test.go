package engine

import (
	"bytes"
	"errors"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func voxelCube(corner volume.Coord, side int) VoxelBox {
	return VoxelBox{Min: corner, Max: volume.Coord{corner[0] + side, corner[1] + side, corner[2] + side}}
}

// tintedPixels returns the pixels that boxes change in the picture of o.
func tintedPixels(t *testing.T, r renderer, o RenderOptions, boxes ...VoxelBox) map[image.Point]bool {
	t.Helper()
	plain := pictureOf(t, r, o)
	o.Tint = boxes
	tinted := pictureOf(t, r, o)
	pixels := map[image.Point]bool{}
	for y := range o.Height {
		for x := range o.Width {
			if plain.RGBAAt(x, y) != tinted.RGBAAt(x, y) {
				pixels[image.Pt(x, y)] = true
			}
		}
	}
	return pixels
}

// wantTinted takes the voxels' x and y in a picture from headOn, where each is one pixel.
func wantTinted(t *testing.T, what string, pixels map[image.Point]bool, want ...image.Rectangle) {
	t.Helper()
	for i := range 64 * 64 {
		pixel := image.Pt(i%64, i/64)
		voxel := image.Pt(pixel.X-16, 47-pixel.Y)
		wanted := false
		for _, rectangle := range want {
			wanted = wanted || voxel.In(rectangle)
		}
		if pixels[pixel] != wanted {
			t.Errorf("%s: the tint at voxel %v is %v, want %v", what, voxel, pixels[pixel], wanted)
			return
		}
	}
}

func TestTheTintCoversTheBoxesThatAreInView(t *testing.T) {
	w := albedoWorld(t, paintedSquare(0, 1, .51, pureGreen)) // the voxels at a z of 16
	inFront := voxelCube(volume.Coord{1, 2, 20}, 5)
	around := voxelCube(volume.Coord{20, 4, 12}, 8)
	behind := voxelCube(volume.Coord{8, 20, 0}, 8)
	overTheEdge := voxelCube(volume.Coord{28, 28, 28}, 100)
	outside := voxelCube(volume.Coord{-9, 0, 20}, 9)
	boxes := []VoxelBox{inFront, around, behind, overTheEdge, outside, {}}
	inView := []image.Rectangle{image.Rect(1, 2, 6, 7), image.Rect(20, 4, 28, 12), image.Rect(28, 28, 32, 32)}

	for _, view := range []View{"voxels", "mesh", volume.Albedo} {
		wantTinted(t, string(view), tintedPixels(t, w, headOn(view), boxes...), inView...)
	}
	inTree := append(inView, image.Rect(8, 20, 16, 28))
	wantTinted(t, "the tree, which hides nothing", tintedPixels(t, w, headOn("tree"), boxes...), inTree...)
	wantTinted(t, "nothing in the grid", tintedPixels(t, w, headOn("voxels"), outside))

	cut := headOn(volume.Albedo)
	cut.Cut = Cut{Side: "x", At: .75}
	wantTinted(t, "a cut", tintedPixels(t, w, cut, boxes...), image.Rect(1, 2, 6, 7), image.Rect(20, 4, 24, 12))

	o := headOn(volume.Albedo)
	o.Tint = boxes
	picture := pictureOf(t, w, o)
	throughGlass := picture.RGBAAt(16+3, 47-3)
	inGlass := picture.RGBAAt(16+24, 47-8)
	if throughGlass.R == 0 || inGlass.R <= throughGlass.R || inGlass.G >= throughGlass.G {
		t.Errorf("a surface behind a box is %v, and one inside a box %v", throughGlass, inGlass)
	}
}

// rayMeets reports whether the line from eye along direction passes through box, grown by margin.
func rayMeets(eye, direction geom.Vec3, box VoxelBox, margin float64) bool {
	start, end := 0.0, 1e30
	for axis := range 3 {
		toMin := (float64(box.Min[axis]) - margin - eye[axis]) / direction[axis]
		toMax := (float64(box.Max[axis]) + margin - eye[axis]) / direction[axis]
		start = max(start, min(toMin, toMax))
		end = min(end, max(toMin, toMax))
	}
	return start < end
}

func TestThousandsOfBoxesAreTintedInPerspective(t *testing.T) {
	for _, c := range []struct {
		name         string
		side, spread int     // of a box and of the grid, in voxels
		growth       float64 // that the cells may add to a box
		eye          geom.Vec3
	}{
		{name: "aligned", side: 16, spread: 2048, eye: geom.Vec3{3000, 2500, 2800}},
		{name: "from inside", side: 16, spread: 2048, eye: geom.Vec3{700.3, 900.1, 300.2}},
		{name: "finer than the cells", side: 25, spread: 4000, growth: 32, eye: geom.Vec3{-900, 5000, -700}},
	} {
		grid := volume.Grid{VoxelSize: 1, Dims: [3]int{c.spread, c.spread, c.spread}}
		w := newWorld(t, scene.New(), Options{Grid: grid})
		random := rand.New(rand.NewPCG(1, 2))
		place := func() int { return c.side * random.IntN(c.spread/c.side) }
		boxes := make([]VoxelBox, 3000)
		for i := range boxes {
			boxes[i] = voxelCube(volume.Coord{place(), place(), place()}, c.side)
		}
		camera := Camera{Eye: c.eye, Target: grid.Bounds().Center(), FieldOfView: 90}
		pixels := tintedPixels(t, w, RenderOptions{Camera: camera, Width: 48, Height: 48, Samples: 2}, boxes...)

		right, up, forward := camera.Basis()
		for i := range 48 * 48 {
			pixel := image.Pt(i%48, i/48)
			direction := forward.Add(right.Mul((float64(pixel.X) - 23.5) / 24)).Sub(up.Mul((float64(pixel.Y) - 23.5) / 24))
			mustBe, mayBe := false, false
			for _, box := range boxes {
				mustBe = mustBe || rayMeets(c.eye, direction, box, -.01)
				mayBe = mayBe || rayMeets(c.eye, direction, box, c.growth+.01)
			}
			if (mustBe && !pixels[pixel]) || (!mayBe && pixels[pixel]) {
				t.Fatalf("%s: the tint at %v is %v", c.name, pixel, pixels[pixel])
			}
		}
		if len(pixels) < 50 {
			t.Errorf("%s: only %d pixels are tinted", c.name, len(pixels))
		}
	}
}

func TestARefinedPictureKeepsNoOldTint(t *testing.T) {
	w := albedoWorld(t, paintedSquare(0, 1, .51, pureGreen))
	o := headOn(volume.Albedo)
	o.Samples = 2
	want := pictureOf(t, w, o)

	o.Samples = 1
	o.Tint = w.Changed()
	pictureOf(t, w, o)
	o.Tint = nil
	o.Refine = true
	if got := pictureOf(t, w, o); !bytes.Equal(got.Pix, want.Pix) {
		t.Error("the picture differs from one that never had a tint")
	}
}

func TestABadTintIsRefused(t *testing.T) {
	for _, o := range []RenderOptions{
		{View: "xray", Tint: []VoxelBox{voxelCube(volume.Coord{}, 4)}},
		{Tint: []VoxelBox{voxelCube(volume.Coord{8, 8, 8}, -4)}},
	} {
		if err := o.Validate(); !errors.Is(err, ErrOptions) {
			t.Errorf("%+v gives %v", o, err)
		}
	}
}

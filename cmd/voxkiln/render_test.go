package main

import (
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// twoTriangles has a red one that faces +z, and a blue one behind it.
const twoTriangles = `v 0 0 1 1 0 0
v 1 0 1 1 0 0
v 0.5 1 1 1 0 0
v 0 0 0 0 0 1
v 1 0 0 0 0 1
v 0.5 1 0 0 0 1
f 1 2 3
f 6 5 4
`

func (d desk) picture(name string) image.Image {
	d.Helper()
	picture, err := png.Decode(strings.NewReader(d.read(name)))
	d.check(err)
	return picture
}

// middleOf returns the colour in the middle of a picture, as #rrggbb.
func middleOf(picture image.Image) string {
	r, g, b, _ := picture.At(picture.Bounds().Dx()/2, picture.Bounds().Dy()/2).RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}

func TestRenderTakesItsCameraAndItsInputs(t *testing.T) {
	d := newDesk(t)
	d.write("two.obj", twoTriangles)
	const look = " --view albedo --size 48x32 --samples 2 --validate -o p.png "
	r := answer[renderResult](d, "render two.obj -r 32"+look+"--azimuth 0 --elevation 0")
	if r.Rays != 48*32*2 || r.RenderMS <= 0 || r.RaysPerSecond <= 0 || r.Frames != 1 || r.Grid.Dims != [3]int{32, 32, 32} || len(r.Warnings) > 0 {
		t.Errorf("the result is %+v", r)
	}
	if p := d.picture("p.png"); p.Bounds().Size() != image.Pt(48, 32) || middleOf(p) != "#ff0000" {
		t.Errorf("the front is %s, in %v", middleOf(p), p.Bounds())
	}
	answer[summary](d, "voxelize two.obj -r 32 -o two.vxk")
	for _, line := range []string{"two.obj -r 32 --eye 0.5,0.5,0.5 --target 0.5,0.5,0", "two.vxk --azimuth 180 --elevation 0 --ortho", "two.vxk --azimuth 0 --elevation 0 --cut z"} {
		if answer[renderResult](d, "render "+line+look); middleOf(d.picture("p.png")) != "#0000ff" {
			t.Errorf("%s shows %s, want blue", line, middleOf(d.picture("p.png")))
		}
	}
}

func TestVoxelizeMakesAPictureInColour(t *testing.T) {
	d := newDesk(t)
	d.write("two.obj", twoTriangles)
	answer[summary](d, "voxelize two.obj -r 32 -o p.png")
	p, red := d.picture("p.png"), 0
	for y := range p.Bounds().Dy() {
		for x := range p.Bounds().Dx() {
			if r, g, b, _ := p.At(x, y).RGBA(); r > 0x9000 && g+b < 0x1000 {
				red++
			}
		}
	}
	if red < 40_000 {
		t.Errorf("%d pixels are red", red)
	}
}

func TestWhatIsTooLargeIsShownCoarser(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("cube.obj", testmesh.Cube(0, 1))
	r := answer[renderResult](d, "render cube.obj -r 1024 --memory 8MiB --view albedo --size 32x32 --samples 1 -o p.png")
	if r.Grid.Dims[0] >= 1024 || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "coarser level, of "+r.Grid.dims()) || middleOf(d.picture("p.png")) != "#ffffff" {
		t.Errorf("the result is %+v, and the cube %s", r, middleOf(d.picture("p.png")))
	}
}

func TestMoviesTurnAndPlay(t *testing.T) {
	d := newDesk(t)
	d.write("two.obj", twoTriangles)
	answer[renderResult](d, "render two.obj -r 16 --view albedo --size 32x32 --samples 1 --azimuth 0 --elevation 0 --turntable 4 --fps 10 -o t.gif -o f%d.png")
	movie, err := gif.DecodeAll(strings.NewReader(d.read("t.gif")))
	if d.check(err); len(movie.Image) != 4 || movie.Delay[3] != 10 || middleOf(movie.Image[0]) != "#ff0000" || middleOf(movie.Image[2]) != "#0000ff" || middleOf(d.picture("f2.png")) != "#0000ff" {
		t.Errorf("the turntable has delays of %v, and shows %s first", movie.Delay, middleOf(movie.Image[0]))
	}
	demo, err := filepath.Abs("../../assets/demo.glb")
	d.check(err)
	r := answer[renderResult](d, "render -r 48 --view albedo --size 64x48 --samples 1 --fps 1 -o a%d.png", demo)
	if r.Frames != 4 || len(r.Outputs) != 4 || d.read("a0.png") == d.read("a1.png") {
		t.Errorf("4 seconds make %d frames, or nothing moves", r.Frames)
	}
}

func TestRenderRefusesWhatItCannotDo(t *testing.T) {
	d := newDesk(t)
	d.write("two.obj", twoTriangles)
	answer[summary](d, "voxelize two.obj -r 8 --channels none -o two.vxk")
	for line, part := range map[string]string{
		"render two.obj":                                     "output",
		"render two.obj -o p.jpg":                            "not a picture",
		"render two.obj -o p.png --view plaid":               "unknown view",
		"render two.obj -o p.png --size 100":                 "1280x720",
		"render two.obj -o p.png --cut w":                    "-x",
		"render two.obj -o p.png --turntable 9":              "holds one frame",
		"render two.obj -o p.gif --turntable 9 --fps 200":    "up to 50",
		"render two.obj -o p.png --eye 1,1,1 --target 1,1,1": "looks at",
		"render two.obj two.vxk -o p.png":                    "by itself",
		"render two.vxk -o p.png --view mesh":                "no triangles",
		"render two.vxk -o p.png --view normal":              "no normal channel",
		"convert two.vxk -o p.png":                           "voxkiln render",
		"voxelize two.obj -o p.gif":                          "voxkiln render",
	} {
		d.refuses(line, 2, part)
	}
	d.refuses("render two.obj -o nowhere/p.png", 1, "does not exist")
	if files, _ := os.ReadDir(d.folder); len(files) != 2 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestShowChangedTintsWhatAFrameHasRebuilt(t *testing.T) {
	d := newDesk(t)
	d.writeSquare(color.RGBA{0, 255, 0, 255}, color.RGBA{0, 255, 0, 255})
	const look = " -r 16 --view albedo --size 32x32 --samples 1 --azimuth 0 --elevation 0 --show changed --validate "
	still := answer[renderResult](d, "render square.gltf -o p.png"+look)
	if middle := middleOf(d.picture("p.png")); middle == "#00ff00" || len(still.Warnings) != 1 {
		t.Errorf("a still picture shows %s, and warns of %q", middle, still.Warnings)
	}
	moving := answer[renderResult](d, "render square.gltf --fps 4 -o f%d.png"+look)
	if middle := middleOf(d.picture("f2.png")); middle != middleOf(d.picture("p.png")) || len(moving.Warnings) > 0 {
		t.Errorf("the square that has moved is %s, with the warnings %q", middle, moving.Warnings)
	}

	answer[summary](d, "voxelize square.gltf -r 8 -o square.vxk")
	d.refuses("render square.vxk --show changed -o p.png", 2, "nothing changes in a file of voxels")
	d.refuses("render square.gltf --view xray --show changed -o p.png", 2, "cannot tint")
}

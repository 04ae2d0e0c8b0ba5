package main

import (
	"image/png"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestRenderRunsAVoxelShaderOrNamesItsLine(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("cube.obj", testmesh.Cube(0, 1))
	d.write("good.voxel", "VOLUME model;\nCOLOR = vec3(0);\nFOR_SLICES(i) COLOR.g += BACK(model);\n")
	d.write("bad.voxel", "VOLUME model;\n\nCOLOR = typo;\n")
	d.refuses("render cube.obj --shader bad.voxel -o bad.png", 1, "bad.voxel:3: 'typo'")
	answer[renderResult](d, "render cube.obj -r 4 --shader good.voxel --size 32x32 --samples 1 -o good.png")
	picture, err := png.Decode(strings.NewReader(d.read("good.png")))
	d.check(err)
	_, middle, _, _ := picture.At(16, 16).RGBA()
	if _, corner, _, _ := picture.At(0, 0).RGBA(); middle != 0xffff || corner != 0 {
		t.Errorf("green is %d in the middle and %d in the corner", middle, corner)
	}
}

func TestRenderListsTheCasters(t *testing.T) {
	d := newDesk(t)
	d.write("sheets.obj", "o floor\nv 0 0 0\nv 0 0 4\nv 4 0 0\nf 1 2 3\no roof\nv 0 2 0\nv 0 2 1\nv 1 2 0\nf 4 5 6\no idle\nv 4 2 4\nv 4 2 3\nv 3 2 4\nf 7 8 9\n")
	casters := answer[renderResult](d, "render sheets.obj -r 16 --view shadow-volumes --light sun:0,-1,0 --casters 1,2 --receivers 0 --size 8x8 --samples 1 -o v.png").Casters
	if len(casters) != 2 || casters[0].Verdict != engine.Keep || len(casters[0].Intervals) != 1 || casters[1].Verdict != engine.ShadesNothing {
		t.Fatalf("the casters are %+v", casters)
	}
	if depths := casters[0].Intervals[0]; depths[0] > 0 || depths[1] < 0 || depths[1]-depths[0] > 0.1 {
		t.Errorf("the roof's volume is clamped to %v, and the floor is at 0", depths)
	}
}

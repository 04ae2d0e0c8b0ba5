package main

import (
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
)

const texturedPLY = `ply
format ascii 1.0
comment TextureFile flag.png
element vertex 4
property float x
property float y
property float z
element face 1
property list uchar int vertex_indices
property list uchar float texcoord
end_header
0 0 0
1 0 0
1 1 0
0 1 0
4 0 1 2 3 8 0 0 1 0 1 1 0 1
`

func TestAnOBJsTextureHasHolesOnlyWhenCut(t *testing.T) {
	d := newDesk(t)
	d.writeSquare(color.White, color.Transparent)
	whole := answer[summary](d, "voxelize square.obj -r 8")
	cut := answer[summary](d, "voxelize square.obj -r 8 --alpha cut")
	d.write("mask.gltf", strings.Replace(d.read("square.gltf"), `"pbrMetal`, `"alphaMode": "MASK", "pbrMetal`, 1))
	mask := answer[summary](d, "voxelize mask.gltf -r 8 --alpha cut")
	if whole.Voxels != 64 || cut.Voxels != mask.Voxels || cut.Voxels == whole.Voxels {
		t.Errorf("got %d voxels, and %d when cut; a glTF mask leaves %d", whole.Voxels, cut.Voxels, mask.Voxels)
	}
}

func TestABatchFollowsTheTextureOfAPLY(t *testing.T) {
	d := newDesk(t)
	in := desk{t, d.path("in")}
	in.write("square.ply", texturedPLY)
	for _, c := range []color.NRGBA{{200, 0, 0, 255}, {0, 0, 200, 255}} {
		in.writeTexture(c)
		in.setTime("flag.png", longAgo.AddDate(0, 0, int(c.B)))
		answer[batchResult](d, rerunLine)
		v, err := format.LoadVolume(d.path("out/square.vxk"))
		d.check(err)
		if got := v.Row(3, 3, 0); !slices.Equal(got, []byte{c.R, c.G, c.B, c.A}) {
			t.Errorf("got %v, want %v", got, c)
		}
	}
}

func TestTheTextureOfAPLYMustLieInItsFolder(t *testing.T) {
	d := newDesk(t)
	d.writeTexture(color.Black)
	d.write("in/square.ply", strings.Replace(texturedPLY, "flag.png", "../flag.png", 1))
	const line = "voxelize in/square.ply -r 8 -o square.vxk"
	refused := answer[summary](d, line).Warnings
	allowed := answer[summary](d, line+" --allow-outside").Warnings
	if len(refused) != 1 || !strings.Contains(refused[0], "outside the model's folder") || len(allowed) > 0 {
		t.Errorf("got the warnings %q, and %q with the flag", refused, allowed)
	}
}

func TestABatchThatCutsNoticesATextureThatGainsHoles(t *testing.T) {
	d := newDesk(t)
	d.writeSquare(color.White, color.White)
	d.setTime("flag.png", longAgo)
	d.write("list.txt", "square.obj")
	const line = "batch list.txt -r 8 --format npz --alpha cut -o out"
	answer[batchResult](d, line)

	other := newDesk(t)
	other.writeSquare(color.White, color.Transparent)
	d.write("flag.png", other.read("flag.png"))
	if r := answer[batchResult](d, line); r.Done != 1 {
		t.Errorf("got %+v", r)
	}
}

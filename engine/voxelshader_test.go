package engine

import (
	"bytes"
	"image/color"
	"os"
	"os/exec"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestGeneratedShaderMatchesOneExpandedByHand(t *testing.T) {
	source, err := os.ReadFile("testdata/layers.voxel")
	must(t, err)
	generated, err := CompileVoxelShader(t.Context(), "layers.voxel", string(source))
	must(t, err)
	code, err := exec.Command("glslc", "--target-env=vulkan1.1", "-I", "../shaders", "testdata/layers.comp", "-o", "-").Output()
	must(t, err)
	byHand := *generated
	byHand.compiled.Code = spirv.Shader(code)

	sc := scene.Merge(scene.New(testmesh.Sphere(geom.Vec3{0.4, 0, 0}, 0.9, 12)), testmesh.Placed(testmesh.Tilted, testmesh.Ring(1, 0.3, 1, 16)))
	w, err := shared.NewWorld(t.Context(), sc, Options{Resolution: 32})
	must(t, err)
	defer w.Close()
	options := RenderOptions{Shader: generated, Width: 90, Height: 70, Samples: 1, Camera: Camera{}.Orbit(125, 5).Frame(w.Grid().Bounds(), 1), Slicemap: SliceOptions{Slices: 100}}
	got, err := w.Render(t.Context(), options)
	must(t, err)
	options.Shader = &byHand
	want, err := w.Render(t.Context(), options)
	must(t, err)

	colours, fronts := map[color.RGBA]bool{}, map[uint8]bool{}
	for i := range 90 * 70 {
		c := want.Image.RGBAAt(i%90, i/90)
		colours[c], fronts[c.B] = true, true
	}
	if len(colours) < 200 || len(fronts) < 3 {
		t.Errorf("the picture has only %d colours, and %d counts of fronts", len(colours), len(fronts))
	}
	if !bytes.Equal(got.Image.Pix, want.Image.Pix) {
		t.Error("the pictures differ")
	}
}

package gltf

import (
	"encoding/base64"
	"errors"
	"fmt"
	"image/color"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/engine/scene"
)

var (
	paint   = color.NRGBA{200, 30, 30, 255}
	gold    = color.NRGBA{255, 227, 157, 255}
	black   = color.NRGBA{A: 255}
	plastic = color.NRGBA{56, 56, 56, 255} // a specular colour of 0.04
)

// glossyFile has these textures: 0 is paint above black; 1 is plastic above gold, at twice
// the size and with a glossiness of 0; 2 is gold above plastic.
func glossyFile(extension string) fixture {
	image := func(above, below color.NRGBA, height int) string {
		pixels := slices.Concat(slices.Repeat([]color.NRGBA{above}, height/2), slices.Repeat([]color.NRGBA{below}, height/2))
		return `{"uri":"data:image/png;base64,` + base64.StdEncoding.EncodeToString(meshtest.PNG(pixels...)) + `"}`
	}
	rough := func(c color.NRGBA) color.NRGBA { return color.NRGBA{c.R, c.G, c.B, 0} }
	return textured().with(
		"materials", `[{"extensions":{"KHR_materials_pbrSpecularGlossiness":{`+extension+`}}}]`,
		"textures", `[{"source":0},{"source":1},{"source":2}]`,
		"images", "["+image(paint, black, 8)+","+image(rough(plastic), rough(gold), 16)+","+image(gold, plastic, 8)+"]")
}

// albedoAt returns the sRGB colour of m at the height v of its texture coordinates.
func albedoAt(t *testing.T, m *scene.Material, v float32) color.NRGBA {
	c := meshtest.SRGB(m.BaseColor)
	if m.BaseColorTexture == nil {
		return color.NRGBA{c[0], c[1], c[2], c[3]}
	}
	if c != [4]uint8{255, 255, 255, 255} {
		t.Fatalf("a texture has the factor %v", m.BaseColor)
	}
	return meshtest.Sample(t, m.BaseColorTexture, [2]float32{.5, v})
}

func TestSpecularGlossinessBecomesABaseColour(t *testing.T) {
	const diffuse, noDiffuse = `"diffuseTexture":{"index":0},`, `"diffuseFactor":[0,0,0,1],`
	const moved = `"extensions":{"KHR_texture_transform":{"offset":[0,0.5]}}`
	white, glass := color.NRGBA{255, 255, 255, 255}, color.NRGBA{188, 0, 0, 51}
	for extension, want := range map[string][2]color.NRGBA{
		noDiffuse + `"specularFactor":[1,0.766,0.336]`:                               {gold, gold},
		noDiffuse + `"glossinessFactor":1`:                                           {white, white},
		`"diffuseFactor":[0.5,0,0,0.2],"specularFactor":[0.04,0.04,0.04]`:            {glass, glass},
		diffuse + `"specularFactor":[0.04,0.04,0.04]`:                                {paint, black},
		diffuse + `"specularFactor":[0,0,0]`:                                         {{204, 31, 31, 255}, black},
		diffuse + `"specularFactor":[1,0.766,0.336]`:                                 {gold, gold},
		diffuse + `"specularGlossinessTexture":{"index":1}`:                          {paint, gold},
		diffuse + `"specularGlossinessTexture":{"index":2,` + moved + `}`:            {paint, gold},
		noDiffuse + `"specularGlossinessTexture":{"index":1}`:                        {black, gold},
		diffuse + noDiffuse + `"specularGlossinessTexture":{"index":2,"texCoord":1}`: {gold, black},
	} {
		sc, instances := load(t, glossyFile(extension).json())
		if len(sc.Warnings) > 0 {
			t.Errorf("%s: got the warnings %q", extension, sc.Warnings)
		}
		for i, v := range []float32{.25, .75} {
			got := albedoAt(t, instances[0].Mesh.Material, v)
			off := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
			if max(off(got.R, want[i].R), off(got.G, want[i].G), off(got.B, want[i].B), off(got.A, want[i].A)) > 1 {
				t.Errorf("%s: got %v at %v, want %v", extension, got, v, want[i])
			}
		}
	}
}

func TestAnInexactConversionGetsAWarning(t *testing.T) {
	const both = `"diffuseTexture":{"index":0},"specularGlossinessTexture":{"index":1`
	for want, file := range map[string]fixture{
		"mean of the specular texture": glossyFile(both + `,"texCoord":1}`),
		"may lose detail":              glossyFile(both + `,"extensions":{"KHR_texture_transform":{"scale":[1e30,40]}}}`),
		"ignored the specular texture": glossyFile(both + `9}`),
		"also tint any metal": glossyFile(both+`}`).withFloats("VEC3", make([]float32, 9)...).
			replace("meshes", `"TEXCOORD_1":2`, `"COLOR_0":3`),
	} {
		sc, _ := load(t, file.json())
		meshtest.CheckScene(t, sc)
		if len(sc.Warnings) != 1 || !strings.Contains(sc.Warnings[0], want) {
			t.Errorf("got the warnings %q, want %q", sc.Warnings, want)
		}
	}
}

// loadWithout loads a material whose diffuse and specular textures are files. One is missing.
func loadWithout(t *testing.T, missing, factors string) (*scene.Material, []string) {
	read := func(name string) ([]byte, error) {
		if name == missing {
			return nil, fmt.Errorf("%q: %w", name, fs.ErrNotExist)
		}
		return meshtest.PNG(paint, paint), nil
	}
	file := glossyFile(factors+`"diffuseTexture":{"index":0},"specularGlossinessTexture":{"index":1}`).
		with("images", `[{"uri":"diffuse.png"},{"uri":"specular.png"}]`)
	sc, err := Read(file.json(), Options{ReadFile: read, ReadHeader: read})
	if err != nil {
		t.Fatal(err)
	}
	posed, err := sc.Pose(nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	return posed.Instances[0].Mesh.Material, sc.Warnings
}

func TestAMissingSpecularFileLeavesTheDiffuseTexture(t *testing.T) {
	m, warnings := loadWithout(t, "specular.png", "")
	if len(warnings) != 1 || !strings.Contains(warnings[0], `"specular.png": file does not exist`) {
		t.Errorf("got the warnings %q", warnings)
	}
	if got := albedoAt(t, m, .5); got != paint {
		t.Errorf("got %v, want %v", got, paint)
	}
}

func TestAMissingDiffuseFileLeavesTheDiffuseFactor(t *testing.T) {
	m, _ := loadWithout(t, "diffuse.png", `"diffuseFactor":[0.5,0,0,1],`)
	_, err := m.BaseColorTexture.Image.Load()
	if m.BaseColor != [4]float32{.5, 0, 0, 1} || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got the factor %v, and from the texture the error %v", m.BaseColor, err)
	}
}

package gltf

import (
	"encoding/base64"
	"fmt"
	"image/color"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

var redAboveBlue = meshtest.PNG(meshtest.Red, meshtest.Blue)

func withAttribute(name string, componentType int, kind string, data []byte) fixture {
	return triangle().withAccessor(componentType, kind, 3, data).replace("meshes", `0}`, fmt.Sprintf(`0,%q:1}`, name))
}

// textured has two sets of coordinates: at the top of its image, and at the bottom.
func textured() fixture {
	return triangle().withFloats("VEC2", 0, 0, 0, 0, 1, 0).withAccessor(uint8Component, "VEC2", 3, []byte{0, 255, 0, 255, 255, 255}).
		replace("meshes", `0}`, `0,"TEXCOORD_0":1,"TEXCOORD_1":2},"material":0`).with(
		"materials", `[{"pbrMetallicRoughness":{"baseColorTexture":{"index":0}},"emissiveTexture":{"index":1}}]`,
		"textures", `[{"source":0},{"source":0,"sampler":0}]`,
		"samplers", `[{"magFilter":9728,"wrapS":33071,"wrapT":33648}]`,
		"images", `[{"uri":"data:image/jpeg;base64,`+base64.StdEncoding.EncodeToString(redAboveBlue)+`"}]`)
}

func lit() fixture {
	return triangle().with("extensions", `{"KHR_lights_punctual":{"lights":[{"type":"spot","color":[1,0.5,0],"range":7,"spot":{"innerConeAngle":0.25}}]}}`,
		"nodes", `[{"mesh":0,"translation":[1,2,3],"scale":[2,2,-2],"extensions":{"KHR_lights_punctual":{"light":0}}}]`)
}

func TestMaterialsHaveTheirFactors(t *testing.T) {
	white := [4]float32{1, 1, 1, 1}
	for json, want := range map[string]scene.Material{
		`{"name":"plain"}`:                     {Name: "plain", BaseColor: white, AlphaCutoff: .5},
		`{"alphaMode":"MASK","alphaCutoff":0}`: {BaseColor: white, AlphaMode: scene.AlphaMask},
		`{"alphaMode":"BLEND","pbrMetallicRoughness":{"baseColorFactor":[0,0.5,1,0.25]}}`: {
			BaseColor: [4]float32{0, .5, 1, .25}, AlphaMode: scene.AlphaBlend, AlphaCutoff: .5},
		`{"emissiveFactor":[1,0.5,0],"extensions":{"KHR_materials_emissive_strength":{"emissiveStrength":8}}}`: {
			BaseColor: white, Emissive: [3]float32{8, 4, 0}, AlphaCutoff: .5},
		`{"pbrMetallicRoughness":{"baseColorTexture":{"index":0}},"extensions":{"KHR_materials_pbrSpecularGlossiness":{"diffuseFactor":[1,0,0,1]}}}`: {
			BaseColor: [4]float32{1, 0, 0, 1}, AlphaCutoff: .5},
	} {
		if got := onlyMesh(t, textured().with("materials", "["+json+"]").json()).Material; *got != want {
			t.Errorf("%s: got %+v", json, *got)
		}
	}
}

func TestTexturesShowTheRightPartOfTheirImage(t *testing.T) {
	use := func(json string) fixture { return textured().replace("materials", `"index":0`, `"index":0,`+json) }
	transform := func(json string) fixture { return use(`"extensions":{"KHR_texture_transform":{` + json + `}}`) }
	for name, test := range map[string]struct {
		file fixture
		want color.NRGBA // at the last corner, where u is 1
	}{
		"first set":           {textured(), meshtest.Red},
		"second set":          {use(`"texCoord":1`), meshtest.Blue},
		"overridden set":      {transform(`"texCoord":1`), meshtest.Blue},
		"offset":              {transform(`"offset":[0,0.75]`), meshtest.Blue},
		"scaled, then moved":  {transform(`"offset":[0,0.75],"scale":[1,0.1]`), meshtest.Blue},
		"scaled to nothing":   {transform(`"texCoord":1,"scale":[0,0]`), meshtest.Red},
		"turned":              {transform(`"rotation":-1.5`), meshtest.Blue},
		"scaled, then turned": {transform(`"rotation":-1.5,"scale":[0.25,1]`), meshtest.Red},
		"WebP's source":       {textured().replace("textures", `"source":0`, `"extensions":{"EXT_texture_webp":{"source":0}}`), meshtest.Red},
		"beside KTX2":         {textured().replace("textures", `0}`, `0,"extensions":{"KHR_texture_basisu":{"source":9}}}`), meshtest.Red},
		"in a buffer":         {textured().withAccessor(uint8Component, "SCALAR", 1, redAboveBlue).with("images", `[{"bufferView":3}]`), meshtest.Red},
	} {
		m := onlyMesh(t, test.file.json())
		texture := m.Material.BaseColorTexture
		if got := meshtest.Sample(t, texture, m.UVs[texture.UVSet][2]); got != test.want {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestMaterialsAndImagesAreSharedButSamplersAreNot(t *testing.T) {
	_, in := load(t, textured().replace("meshes", `[{"attr`, `[{"attributes":{"POSITION":0,"TEXCOORD_0":1},"material":0},{"attr`).json())
	m := in[0].Mesh.Material
	plain, sampled := scene.Texture{Image: m.EmissiveTexture.Image}, scene.Texture{Image: m.BaseColorTexture.Image, WrapU: scene.Clamp, WrapV: scene.Mirror, Nearest: true}
	if m != in[1].Mesh.Material || *m.BaseColorTexture != plain || *m.EmissiveTexture != sampled {
		t.Errorf("got %+v and %+v", m.BaseColorTexture, m.EmissiveTexture)
	}
}

func TestImagesAreReadOnlyWhenLoaded(t *testing.T) {
	for name, file := range map[string]fixture{
		"a%20b.png": textured().with("images", `[{"uri":"a%20b.png"}]`),
		"image 0": textured().with("images", `[{"bufferView":3}]`).
			replace("bufferViews", "]", `,{"buffer":3,"byteLength":1}]`).replace("buffers", "]", `,{"uri":"a b.png","byteLength":1}]`),
	} {
		var asked []string
		sc, err := Read(file.json(), Options{ReadFile: func(name string) ([]byte, error) {
			asked = append(asked, name)
			return nil, fmt.Errorf("%s is forbidden", name)
		}})
		if err != nil || len(asked) > 0 || len(sc.Warnings) > 0 {
			t.Fatalf("got the error %v, or warnings, after reading %q", err, asked)
		}
		image := sc.Nodes[0].Meshes[0].Material.BaseColorTexture.Image
		if _, err := image.Load(); err == nil || !strings.Contains(err.Error(), "a b.png is forbidden") || image.Name != name {
			t.Errorf("got the error %v for %q", err, image.Name)
		}
	}
}

func TestVertexColoursOfEveryType(t *testing.T) {
	for _, test := range []struct {
		componentType int
		kind          string
		color         []byte
		want          [4]float32
	}{
		{5126, "VEC3", pack[float32](-1, .2, 2), [4]float32{0, .2, 1, 1}},
		{5126, "VEC4", pack[float32](0, .2, 1, .5), [4]float32{0, .2, 1, .5}},
		{5121, "VEC4", []byte{0, 51, 255, 51}, [4]float32{0, .2, 1, .2}},
		{5121, "VEC3!", []byte{0, 51, 255}, [4]float32{0, .2, 1, 1}},
		{5123, "VEC3", pack[uint16](0, 13107, 65535), [4]float32{0, .2, 1, 1}},
	} {
		f := withAttribute("COLOR_0", test.componentType, test.kind, slices.Repeat(test.color, 3))
		if got := onlyMesh(t, f.json()).Colors[2]; got != test.want {
			t.Errorf("%s of %d: got %v", test.kind, test.componentType, got)
		}
	}
}

func TestCustomAttributesBecomeValues(t *testing.T) {
	got := onlyMesh(t, withAttribute("_WIND", 5121, "VEC2!", []byte{1, 2, 3, 4, 5, 6}).json()).Values
	if !reflect.DeepEqual(got, map[string][]float32{"wind": {1, 2, 3, 4, 5, 6}}) {
		t.Errorf("got %v", got)
	}
	_, in := load(t, instanced().replace("nodes", `"SCALE"`, `"_ID"`).json())
	if !reflect.DeepEqual(in[1].Values, map[string][]float32{"id": {2, 2, 2}}) {
		t.Errorf("the second instance has %v", in[1].Values)
	}
}

func TestLightsFollowTheirNodes(t *testing.T) {
	sc, _ := load(t, lit().json())
	posed, _ := sc.Pose(nil, 0)
	want := scene.Light{
		Kind: scene.Spot, Color: [3]float32{1, .5, 0}, Intensity: 1, Range: 7, InnerCone: .25, OuterCone: math.Pi / 4,
		Position: geom.Vec3{1, 2, 3}, Direction: geom.Vec3{0, 0, 1},
	}
	if !slices.Equal(posed.Lights, []scene.Light{want}) {
		t.Errorf("got %+v", posed.Lights)
	}
}

func TestDamagedLooksCostNoTriangles(t *testing.T) {
	f := textured()
	for want, file := range map[string]fixture{
		"the material of mesh 0, primitive 0: material 4 is out of range": f.replace("meshes", `"material":0`, `"material":4`),
		`it cannot be "-1"`:                     f.replace("meshes", `"material":0`, `"material":-1`),
		"base colour has 1 numbers":             f.replace("materials", `"baseColorT`, `"baseColorFactor":[1],"baseColorT`),
		"the alpha mode":                        f.with("materials", `[{"alphaMode":"CUTOUT"}]`),
		"base colour texture of material 0":     f.replace("materials", `"index":0`, `"index":"a"`),
		"texture 0 has no image":                f.replace("textures", `"source":0`, ""),
		"sampler 0 is out of range":             f.with("samplers", "[]"),
		"TEXCOORD set that it names is missing": f.replace("materials", `"index":0`, `"index":0,"texCoord":2`),
		`"NORMAL" of mesh 0`:                    withAttribute("NORMAL", 5121, "VEC3", make([]byte, 8)),
		"has 2 elements, not 3":                 triangle().withFloats("SCALAR", 1, 2).replace("meshes", `0}`, `0,"_A":1}`),
		"past its limit":                        withAttribute("COLOR_0", 5126, "VEC4", nil).replace("accessors", `"bufferView":1,`, "").replace("accessors", `false,"count":3`, `false,"count":1e12`),
		`the light of node 0: its type, "area"`: lit().replace("extensions", `"spot"`, `"area"`),
	} {
		sc, instances := load(t, file.json())
		if meshtest.CheckScene(t, sc); len(instances) != 1 || len(sc.Warnings) != 1 || !strings.Contains(sc.Warnings[0], want) {
			t.Errorf("got %d instances and the warnings %q, want %q", len(instances), sc.Warnings, want)
		}
	}
}

func TestADamagedEmissiveTextureLeavesNoEmission(t *testing.T) {
	glowing := textured().with("materials", `[{"emissiveFactor":[1,1,1],"emissiveTexture":{"index":1}}]`)
	for _, file := range []fixture{glowing.with("textures", "[]"), glowing.with("images", "[{}]")} {
		sc, instances := load(t, file.json())
		got := instances[0].Mesh.Material.Emissive
		if got != [3]float32{} || len(sc.Warnings) != 1 || !strings.Contains(sc.Warnings[0], "gives off no light") {
			t.Errorf("got the emission %v and the warnings %q", got, sc.Warnings)
		}
	}
}

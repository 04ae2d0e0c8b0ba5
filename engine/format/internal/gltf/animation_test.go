package gltf

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// withAccessor appends an accessor, over a buffer of its own. Integers are
// normalized, unless the kind ends in "!".
func (f fixture) withAccessor(componentType int, kind string, count int, data []byte) fixture {
	own := fixture{}.withViews(data)
	add := func(property, items string) string { return strings.TrimSuffix(f[property], "]") + "," + items[1:] }
	views, buffers := strings.Count(f["bufferViews"], "{"), strings.Count(f["buffers"], "{")
	normalized := componentType != float32Component && !strings.HasSuffix(kind, "!")
	return f.with(
		"buffers", add("buffers", own["buffers"]),
		"bufferViews", add("bufferViews", fmt.Sprintf(`[{"buffer":%d,"byteLength":%d}]`, buffers, len(data))),
		"accessors", add("accessors", fmt.Sprintf(`[{"bufferView":%d,"componentType":%d,"normalized":%t,"count":%d,"type":%q}]`,
			views, componentType, normalized, count, strings.TrimSuffix(kind, "!"))))
}

func (f fixture) withFloats(kind string, values ...float32) fixture {
	width := map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}[kind]
	return f.withAccessor(float32Component, kind, len(values)/width, pack(values...))
}

// withTrack animates a node by the last accessor, with keys at 1 and 3 seconds.
func (f fixture) withTrack(node int, path, interpolation string) fixture {
	next := strings.Count(f["accessors"], `"type"`)
	return f.withFloats("SCALAR", 1, 3).with("animations", fmt.Sprintf(`[{"name":"clip",
		"channels":[{"sampler":0,"target":{"node":%d,"path":%q}}],
		"samplers":[{"input":%d,"output":%d,"interpolation":%q}]}]`, node, path, next, next-1, interpolation))
}

func animated(path, interpolation, kind string, values ...float32) fixture {
	return triangle().withFloats(kind, values...).withTrack(0, path, interpolation)
}

// morphed has a dense target that adds 10 to x, and a sparse one that adds (-1, -2, -3).
func morphed() fixture {
	return withSparse(0).replace("accessors", `[{"bufferView":0,`, `[{"bufferView":0,"componentType":5126,"count":3,"type":"VEC3"},{`).
		withFloats("VEC3", 10, 0, 0, 10, 0, 0, 10, 0, 0).
		with("meshes", `[{"weights":[0.5,1],"primitives":[{"attributes":{"POSITION":0,"NORMAL":0},"targets":[{"POSITION":2,"NORMAL":2},{"POSITION":1}]}]}]`)
}

// skinned gives joint 0 a quarter of each vertex, and joint 1, in a second set, the
// rest. They lie outside the scene, and end up moving by (4, 0, 100) and (0, 8, 100).
func skinned() fixture {
	return triangle().
		withAccessor(uint8Component, "VEC4!", 3, slices.Repeat([]byte{0, 9, 0, 0}, 3)).
		withAccessor(uint8Component, "VEC4", 3, slices.Repeat([]byte{20, 0, 0, 0}, 3)).
		withAccessor(uint16Component, "VEC4!", 3, slices.Repeat(pack[uint16](0, 0, 1, 0), 3)).
		withAccessor(uint8Component, "VEC4", 3, slices.Repeat([]byte{0, 0, 60, 0}, 3)).
		withFloats("MAT4", 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1).
		replace("meshes", `0}`, `0,"JOINTS_0":1,"WEIGHTS_0":2,"JOINTS_1":3,"WEIGHTS_1":4}`).
		with("skins", `[{"joints":[2,3],"inverseBindMatrices":5}]`, "nodes", `[{"mesh":0,"skin":0,"translation":[0,0,-7]},
			{"mesh":0,"translation":[0,0,100],"children":[2,3]},{"translation":[5,0,0]},{"translation":[0,8,0]}]`)
}

// firstCorners returns where each instance has (1, 2, 3) in the first animation.
func firstCorners(t *testing.T, f fixture, time float64) (points []geom.Vec3, warnings []string) {
	t.Helper()
	sc, _ := load(t, f.json())
	animation, _ := sc.FindAnimation("")
	posed, err := sc.Pose(animation, time)
	if err != nil {
		t.Fatal(err)
	}
	for _, instance := range posed.Instances {
		if err := instance.Validate(); err != nil {
			t.Fatal(err)
		}
		points = append(points, instance.Vertex(0))
	}
	return points, sc.Warnings
}

func near(a, b geom.Vec3) bool { return a.Sub(b).Len() < 1e-5 }

func TestTracksMorphsAndSkinsMoveVertices(t *testing.T) {
	const instancing = `[{"mesh":0,"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":3}}}}]`
	for name, test := range map[string]struct {
		file fixture
		want []geom.Vec3 // halfway between the keys
	}{
		"linear": {animated("translation", "LINEAR", "VEC3", 0, 0, 0, 10, 0, 0), []geom.Vec3{{6, 2, 3}}},
		"step":   {animated("scale", "STEP", "VEC3", 2, 2, 2, 9, 9, 9), []geom.Vec3{{2, 4, 6}}},
		"cubic":  {animated("translation", "CUBICSPLINE", "VEC3", 9, 9, 9, 0, 0, 0, 0, 4, 0, 0, 0, 4, 10, 0, 0, 9, 9, 9), []geom.Vec3{{6, 3, 2}}},
		"rotation in shorts": {
			triangle().withAccessor(int16Component, "VEC4", 2, pack[int16](0, 0, 0, 32767, 0, 0, 32767, 0)).withTrack(0, "rotation", "LINEAR"),
			[]geom.Vec3{{-2, 1, 3}},
		},
		"the rest of the transform stays": {
			animated("scale", "STEP", "VEC3", 2, 2, 2, 9, 9, 9).with("nodes", `[{"mesh":0,"translation":[0,0,1],"scale":[5,5,5]}]`),
			[]geom.Vec3{{2, 4, 7}},
		},
		"the mesh's weights": {morphed(), []geom.Vec3{{5, 0, 0}}},
		"the node's weights": {morphed().with("nodes", `[{"mesh":0,"weights":[1,0]}]`), []geom.Vec3{{11, 2, 3}}},
		"weights in bytes": {
			morphed().withAccessor(uint8Component, "SCALAR", 4, []byte{0, 0, 255, 0}).withTrack(0, "weights", "LINEAR"),
			[]geom.Vec3{{6, 2, 3}},
		},
		"moving instances": {
			instanced().withFloats("VEC3", 0, 0, 0, 0, 0, 2).withTrack(0, "translation", "LINEAR"),
			[]geom.Vec3{{11, 2, 4}, {16, 2, 7}},
		},
		"morphing instances": {
			morphed().withFloats("VEC3", 0, 0, 0, 0, 0, 9).with("nodes", instancing).withFloats("SCALAR", 0, 0, 1, 0).withTrack(0, "weights", "LINEAR"),
			[]geom.Vec3{{6, 2, 3}, {6, 2, 12}},
		},
		"skin":         {skinned(), []geom.Vec3{{2, 8, 103}}},
		"moving joint": {skinned().withFloats("VEC3", 0, 0, 0, 0, 0, 2).withTrack(1, "translation", "LINEAR"), []geom.Vec3{{2, 8, 4}}},
		"no weights":   {skinned().replace("accessors", `"bufferView":2,`, "").replace("accessors", `"bufferView":4,`, ""), []geom.Vec3{{5, 2, 103}}},
	} {
		t.Run(name, func(t *testing.T) {
			if got, warnings := firstCorners(t, test.file, 2); !slices.EqualFunc(got, test.want, near) || len(warnings) > 0 {
				t.Errorf("got %v and the warnings %q, want %v", got, warnings, test.want)
			}
		})
	}
}

func TestMorphTargetsKeepTheirNormals(t *testing.T) {
	if targets := onlyMesh(t, morphed().json()).Targets; targets[0].Normals[2] != [3]float32{10} || targets[1].Normals != nil {
		t.Errorf("got %v", targets)
	}
}

func TestDamagedMotionIsLeftOutWithAWarning(t *testing.T) {
	moving := animated("translation", "LINEAR", "VEC3", 0, 0, 0, 10, 0, 0)
	still := skinned().replace("nodes", `,"translation":[0,0,-7]`, "")
	for want, file := range map[string]fixture{
		`channel 0 of animation 0 ("clip"): node 7 is out of range`: moving.replace("animations", `"node":0`, `"node":7`),
		"sampler 1 is out of range":                                 moving.replace("animations", `"sampler":0`, `"sampler":1`),
		`"channels.sampler" cannot be "-1"`:                         moving.replace("animations", `"sampler":0`, `"sampler":-1`),
		`"BEZIER", is unknown`:                                      moving.replace("animations", "LINEAR", "BEZIER"),
		"has 2 elements, not 6":                                     moving.replace("animations", "LINEAR", "CUBICSPLINE"),
		`"VEC3", not VEC4`:                                          moving.replace("animations", "translation", "rotation"),
		"skipped 1 animation channel":                               moving.replace("animations", "translation", "pointer"),
		"ascending times":                                           moving.withFloats("SCALAR", 3, 1).replace("animations", `"input":2`, `"input":3`),
		"has a matrix":                                              moving.with("nodes", `[{"mesh":0,"matrix":[-1,0,0,0, 0,1,0,0, 0,0,1,0, 2,0,0,1]}]`),
		"not finite":                                                animated("scale", "STEP", "VEC3", 2, 2, 2, 9, 9, float32(math.NaN())),

		"skin 3 is out of range":       still.replace("nodes", `"skin":0`, `"skin":3`),
		"joint node 9 is out of range": still.replace("skins", "3]", "9]"),
		"uses joint 1, but skin 0":     still.replace("skins", ",3]", "]"),
		"has no joints":                still.replace("skins", "2,3", ""),
		"has 2 elements, not 3":        still.replace("skins", "3]", "3,1]"),
		"only one of JOINTS_1":         still.replace("meshes", "WEIGHTS_1", "TANGENT"),
		"has the joint 0.2":            still.replace("meshes", `"JOINTS_1":3`, `"JOINTS_1":4`),
		"has the weight -1":            still.withFloats("VEC4", slices.Repeat([]float32{-1}, 12)...).replace("meshes", ":4", ":6"),
		`"POSITION" of morph target 0`: morphed().replace("meshes", `{"POSITION":2`, `{"POSITION":9`).replace("meshes", "0.5,1", "1,0"),
	} {
		t.Run(want, func(t *testing.T) {
			got, warnings := firstCorners(t, file, 2)
			if !slices.EqualFunc(got, []geom.Vec3{{1, 2, 3}}, near) || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
				t.Errorf("got %v and the warnings %q", got, warnings)
			}
		})
	}
}

func TestWarningsAboutDamageAreFew(t *testing.T) {
	channels := list(500, func(int) string { return `{"target":{"node":0,"path":"scale"}}` })
	sc, _ := load(t, triangle().with("animations", `[{"channels":`+channels+`}]`).json())
	if len(sc.Warnings) != 11 || sc.Warnings[10] != "ignored 490 more damaged parts" {
		t.Errorf("got %q", sc.Warnings)
	}
}

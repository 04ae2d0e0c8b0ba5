package gltf

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
)

// badFiles maps a part of an error to a file that gives it.
func badFiles() map[string][]byte {
	f := triangle()
	files := map[string][]byte{
		"it is not glTF":           []byte("solid cube"),
		"line 2 is not valid JSON": []byte("{\n\"asset\": oops}"),
		"no JSON chunk":            slices.Concat([]byte("glTF"), pack[uint32](2, 12)),
		"it is glTF 1.0":           slices.Concat([]byte("glTF"), pack[uint32](1, 20, 0, 0)),
		`chunk "JSON" is cut off`:  slices.Concat([]byte("glTF"), pack[uint32](2, 20, 1<<32-1), []byte("JSON")),
	}
	for want, file := range map[string]fixture{
		"convert it to glTF 2.0":          f.with("asset", `{"version":"1.0"}`, "scene", `"default"`, "nodes", `{"a":{}}`),
		"no asset.version":                f.with("asset", "{}"),
		`glTF version "2.1"`:              f.with("asset", `{"version":"2.1","minVersion":"2.1"}`),
		`"KHR_gaussian_splatting", which`: f.with("extensionsRequired", `["EXT_texture_webp","KHR_gaussian_splatting"]`),
		`extensions "A_\x1b", "B_b"`:      f.with("extensionsRequired", `["A_\u001b","B_b"]`),

		"default scene 1 is out of range": f.with("scene", "1"),
		"node 1 is out of range":          f.with("scenes", `[{"nodes":[1]}]`),
		"child node 5 is out of range":    f.with("nodes", `[{"children":[5]}]`),
		"mesh 1 is out of range":          f.with("nodes", `[{"mesh":1}]`),
		"accessor 1 is out of range":      f.replace("meshes", ":0", ":1"),
		"buffer view 1 is out of range":   f.replace("accessors", ":0", ":1"),
		"buffer 1 is out of range":        f.replace("bufferViews", ":0", ":1"),
		"vertex 5 is out of range":        indexed(4, 5121, 3, pack[uint8](0, 5, 1)),
		"sparse index 3 is out of range":  withSparse(3),
		`"nodes.mesh" cannot be "-1"`:     f.with("nodes", `[{"mesh":-1}]`),
		`cannot be "1e30"`:                f.replace("accessors", ":3", ":1e30"),
		`cannot be "2.5"`:                 f.replace("accessors", ":3", ":2.5"),

		`node 0 ("a\nb") is its own ancestor`:      f.with("nodes", `[{"name":"a\nb","children":[0]}]`),
		"node 1 is its own ancestor":               f.with("nodes", `[{"children":[1]},{"children":[2]},{"children":[1]}]`),
		"node 2 has two parents":                   f.with("nodes", `[{"children":[1,2]},{"children":[2]},{}]`),
		"both a root":                              f.with("nodes", `[{},{"children":[0]}]`),
		"lists node 0 twice":                       f.with("scenes", `[{"nodes":[0,0]}]`),
		"scale has 2 numbers":                      f.with("nodes", `[{"scale":[1,1]}]`),
		`"nodes.scale" cannot be a list with null`: f.with("nodes", `[{"scale":[1,null,1]}]`),
		"last row":                                 f.with("nodes", `[{"matrix":[1,0,0,5, 0,1,0,0, 0,0,1,0, 0,0,0,1]}]`),
		"differ in length":                         instanced().replace("accessors", `"count":2`, `"count":1`),

		"mode, 7, is unknown":                indexed(7, 5121, 3, pack[uint8](0, 1, 2)),
		"indices are unsigned":               indexed(4, 5126, 3, pack[float32](0, 1, 2)),
		"not an unsigned integer":            withSparse(0).replace("accessors", "5123", "5122"),
		"sparse indices: its 2 elements":     withSparse(0).replace("accessors", `"count":1`, `"count":2`),
		`"VEC2", not VEC3`:                   f.replace("accessors", "VEC3", "VEC2"),
		"5124, is unknown":                   f.replace("accessors", "5126", "5124"),
		"4 elements end at byte 48":          f.replace("accessors", ":3", ":4"),
		"9000000000000000 elements end":      f.replace("accessors", ":3", ":9e15").replace("bufferViews", "}", `,"byteStride":252}`),
		"stride of 9000000000000000":         f.replace("bufferViews", "}", `,"byteStride":9e15}`),
		"overlap at a stride of 4":           f.replace("bufferViews", "}", `,"byteStride":4}`),
		"view 0 ends at byte 40":             f.replace("bufferViews", "36", "40"),
		"past its limit":                     f.with("accessors", `[{"componentType":5126,"count":1e9,"type":"VEC3"}]`),
		`("a.bin") is cut off after 36 of`:   f.withURI("a.bin").replace("buffers", "36", "9e15"),
		"buffer 0 is cut off after 3 of its": f.withURI("data:;base64,AAAA"),
		"data URI is damaged":                f.withURI("data:;base64,!!!!"),
		`"gone .bin": file does not exist`:   f.withURI("gone%20.bin"),
		"network is never read":              f.withURI("https://host.invalid/a.bin"),
		"neither a URI nor":                  f.withURI(""),
	} {
		files[want] = file.json()
	}
	return files
}

func wantError(t *testing.T, data []byte, want string) {
	t.Helper()
	if _, err := read(data, ""); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want %q in it", err, want)
	}
}

func TestBadFilesNameTheCause(t *testing.T) {
	for want, data := range badFiles() {
		wantError(t, data, want)
	}
}

func TestAFileCutOffAnywhereSaysSo(t *testing.T) {
	for _, whole := range [][]byte{triangle().json(), triangleGLB()} {
		for size := len(glbMagic); size < len(whole); size++ {
			wantError(t, whole[:size], "cut off")
		}
	}
}

func list(count int, item func(i int) string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = item(i)
	}
	return "[" + strings.Join(items, ",") + "]"
}

func TestSmallFilesCannotAskForHugeScenes(t *testing.T) {
	chain := list(maxDepth, func(i int) string { return fmt.Sprintf(`{"children":[%d]}`, i+1) })
	wantError(t, triangle().with("nodes", strings.TrimSuffix(chain, "]")+",{}]").json(), "nested more than")

	wantError(t, triangle().with("scenes", "[]",
		"nodes", list(2100, func(int) string { return `{"mesh":0}` }),
		"meshes", `[{"primitives":`+list(2100, func(int) string { return `{"attributes":{"POSITION":0}}` })+`}]`,
	).json(), "places more than")

	wantError(t, triangle().withViews(make([]byte, 300_000)).with(
		"accessors", list(100, func(int) string { return `{"bufferView":0,"componentType":5121,"count":1e5,"type":"VEC3"}` }),
		"meshes", `[{"primitives":`+list(100, func(i int) string { return fmt.Sprintf(`{"attributes":{"POSITION":%d}}`, i) })+`}]`,
	).json(), "past its limit")
}

func FuzzRead(f *testing.F) {
	for _, seed := range []fixture{triangle(), withSparse(1), instanced(), indexed(5, 5123, 4, pack[uint16](4, 3, 2, 1)), triangle().withURI("a.bin"),
		animated("rotation", "CUBICSPLINE", "VEC4", make([]float32, 24)...), morphed(), skinned(), textured(), lit(), withAttribute("COLOR_0", 5121, "VEC3", make([]byte, 9)),
	} {
		f.Add(seed.json())
	}
	f.Add(triangleGLB())
	for _, data := range badFiles() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		fuzztest.LimitMemory(t, fuzztest.Expanding, data)
		sc, err := read(data, "")
		if err != nil {
			meshtest.CheckLine(t, err.Error())
			return
		}
		meshtest.CheckScene(t, sc)
	})
}

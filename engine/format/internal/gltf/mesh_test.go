package gltf

import (
	"bytes"
	"fmt"
	"math"
	"net/url"
	"slices"
	"testing"
	"unicode/utf16"
)

func TestEveryWayToStoreAFileGivesTheSameTriangle(t *testing.T) {
	for name, data := range map[string][]byte{
		"embedded":            triangle().json(),
		"glb":                 triangleGLB(),
		"glb padded by zeros": glb(append(triangle().json(), 0, 0), nil),
		"external":            triangle().withURI("a.bin").json(),
		"percent-encoded":     triangle().withURI("sub/%C3%A9%20b+.bin").json(),
		"not encoded":         triangle().withURI("sub/é b+.bin").json(),
		"a bare percent sign": triangle().withURI("100%.bin").json(),
		"a literal escape":    triangle().withURI("raw%20name.bin").json(),
		"file URI":            triangle().withURI("file:///abs/a.bin").json(),
		"data without base64": triangle().withURI("data:," + url.PathEscape(string(pack(corners...)))).json(),
		"byte-order mark":     append([]byte("\ufeff"), triangle().json()...),
		"UTF-16":              pack(utf16.Encode([]rune("\ufeff" + string(triangle().json())))...),
		"integers as floats":  triangle().replace("accessors", `5126,"count":3`, `5.126e3,"count":3.0`).json(),
		"a later 2.x":         triangle().with("asset", `{"version":"2.1"}`).json(),
		"optional extension":  triangle().with("extensionsUsed", `["ACME_x"]`, "nodes", `[{"mesh":0,"extensions":{"ACME_x":[1]}}]`).json(),
		"required for materials": triangle().with("extensionsRequired",
			`["KHR_materials_unlit","KHR_texture_basisu","EXT_texture_webp","KHR_lights_punctual","KHR_mesh_quantization"]`).json(),
	} {
		t.Run(name, func(t *testing.T) {
			if m := onlyMesh(t, data); !slices.Equal(m.Positions, corners) || !slices.Equal(m.Triangles, [][3]uint32{{0, 1, 2}}) {
				t.Errorf("got %+v", m)
			}
		})
	}
}

func TestComponentsAreConverted(t *testing.T) {
	for _, test := range []struct {
		componentType     int
		vertex            []byte
		plain, normalized [3]float32
	}{
		{5120, pack[int8](-128, 127, -64), [3]float32{-128, 127, -64}, [3]float32{-1, 1, -64.0 / 127}},
		{5121, pack[uint8](0, 255, 51), [3]float32{0, 255, 51}, [3]float32{0, 1, 0.2}},
		{5122, pack[int16](-32768, 32767, 300), [3]float32{-32768, 32767, 300}, [3]float32{-1, 1, 300.0 / 32767}},
		{5123, pack[uint16](0, 65535, 13107), [3]float32{0, 65535, 13107}, [3]float32{0, 1, 0.2}},
		{5125, pack[uint32](0, 1<<31, 1<<30), [3]float32{0, 1 << 31, 1 << 30}, [3]float32{0, 0.5, 0.25}},
	} {
		for normalized, want := range map[bool][3]float32{false: test.plain, true: test.normalized} {
			f := triangle().withViews(bytes.Repeat(test.vertex, 3)).
				replace("accessors", "5126", fmt.Sprintf(`%d,"normalized":%t`, test.componentType, normalized))
			if got := onlyMesh(t, f.json()).Positions[2]; got != want {
				t.Errorf("%d, normalized %t: got %v, want %v", test.componentType, normalized, got, want)
			}
		}
	}
}

func TestStridesSkipOtherData(t *testing.T) {
	f := triangle().withViews(pack[float32](-1, 1, 2, 3, -1, -1, 4, 5, 6, -1, -1, 7, 8, 10)).
		replace("bufferViews", "}", `,"byteStride":20}`).replace("accessors", "}", `,"byteOffset":4}`)
	if got := onlyMesh(t, f.json()).Positions; !slices.Equal(got, corners) {
		t.Errorf("got %v", got)
	}
}

func TestSparseValuesReplaceStoredOnesOrZeros(t *testing.T) {
	if got := onlyMesh(t, withSparse(1).json()).Positions; !slices.Equal(got, [][3]float32{corners[0], {-1, -2, -3}, corners[2]}) {
		t.Errorf("got %v", got)
	}
	unstored := withSparse(2).replace("accessors", `"bufferView":0,`, "")
	if got := onlyMesh(t, unstored.json()).Positions; !slices.Equal(got, [][3]float32{{}, {}, {-1, -2, -3}}) {
		t.Errorf("without a buffer view: got %v", got)
	}
}

func TestNonFiniteVerticesPassThrough(t *testing.T) {
	f := triangle().withViews(pack(corners[0], corners[1], [3]float32{float32(math.NaN()), float32(math.Inf(-1)), 0}))
	if got := onlyMesh(t, f.json()).Positions[2]; !math.IsNaN(float64(got[0])) || !math.IsInf(float64(got[1]), -1) {
		t.Errorf("got %v", got)
	}
}

func TestEveryModeKeepsItsWinding(t *testing.T) {
	unindexed := func(mode int) fixture { return indexed(mode, 5121, 0, nil).replace("meshes", `"indices":1,`, "") }
	for name, test := range map[string]struct {
		file fixture
		want [][3]uint32
	}{
		"list":          {indexed(4, 5121, 6, pack[uint8](0, 1, 2, 4, 3, 2)), [][3]uint32{{0, 1, 2}, {4, 3, 2}}},
		"indexed strip": {indexed(5, 5123, 4, pack[uint16](4, 3, 2, 1)), [][3]uint32{{4, 3, 2}, {3, 1, 2}}},
		"indexed fan":   {indexed(6, 5125, 4, pack[uint32](4, 3, 2, 1)), [][3]uint32{{3, 2, 4}, {2, 1, 4}}},
		"strip":         {unindexed(5), [][3]uint32{{0, 1, 2}, {1, 3, 2}, {2, 3, 4}}},
		"fan":           {unindexed(6), [][3]uint32{{1, 2, 0}, {2, 3, 0}, {3, 4, 0}}},
	} {
		if got := onlyMesh(t, test.file.json()).Triangles; !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestWhatIsLeftOutIsCounted(t *testing.T) {
	f := indexed(4, 5121, 4, pack[uint8](0, 1, 2, 3)).
		replace("meshes", `"primitives":[`, `"primitives":[{"mode":0},{"mode":1},{"mode":2},{"mode":3},{},`)
	sc, instances := load(t, f.json())
	want := []string{
		"skipped 1 point primitive: only triangles are voxelized",
		"skipped 3 line primitives: only triangles are voxelized",
		"skipped 1 primitive with no POSITION attribute",
		"skipped the last vertices of 1 primitive: they make no whole triangle",
	}
	if !slices.Equal(sc.Warnings, want) || len(instances) != 1 {
		t.Errorf("got %d instances and the warnings %q", len(instances), sc.Warnings)
	}
}

func TestMeshesAndPositionsAreShared(t *testing.T) {
	f := triangle().with("scenes", `[{"nodes":[0,1]}]`, "nodes", `[{"mesh":0},{"mesh":0}]`).
		replace("meshes", `}}`, `}},{"attributes":{"POSITION":0},"mode":6}`)
	_, in := load(t, f.json())
	if len(in) != 4 || in[0].Mesh != in[2].Mesh || in[1].Mesh != in[3].Mesh || in[0].Mesh == in[1].Mesh {
		t.Fatalf("got %v, want two meshes in two places", in)
	}
	if &in[0].Mesh.Positions[0] != &in[1].Mesh.Positions[0] {
		t.Error("the positions were decoded twice")
	}
}

func strip(vertices int) []byte {
	return glb(triangle().with(
		"buffers", fmt.Sprintf(`[{"byteLength":%d}]`, 12*vertices),
		"bufferViews", fmt.Sprintf(`[{"buffer":0,"byteLength":%d}]`, 12*vertices),
	).replace("accessors", `"count":3`, fmt.Sprintf(`"count":%d`, vertices)).replace("meshes", "}}", `},"mode":5}`).json(), make([]byte, 12*vertices))
}

func TestAllocationsDoNotGrowWithVertices(t *testing.T) {
	allocations := func(data []byte) float64 { return testing.AllocsPerRun(3, func() { load(t, data) }) }
	if few, many := allocations(strip(3)), allocations(strip(100_000)); many > 2*few {
		t.Errorf("%v allocations for 3 vertices, but %v for 100,000", few, many)
	}
}

func BenchmarkReadAMillionVertices(b *testing.B) {
	data := strip(1e6)
	for b.Loop() {
		load(b, data)
	}
}

package gltf

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// fixture maps a file's top-level properties to their JSON.
type fixture map[string]string

var corners = [][3]float32{{1, 2, 3}, {4, 5, 6}, {7, 8, 10}}

func pack[T int8 | uint8 | int16 | uint16 | uint32 | float32 | [3]float32](values ...T) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return data
}

// triangle returns a file with one node, which shows corners.
func triangle() fixture {
	return fixture{
		"asset":     `{"version":"2.0"}`,
		"scenes":    `[{"nodes":[0]}]`,
		"nodes":     `[{"mesh":0}]`,
		"meshes":    `[{"primitives":[{"attributes":{"POSITION":0}}]}]`,
		"accessors": `[{"bufferView":0,"componentType":5126,"count":3,"type":"VEC3"}]`,
	}.withViews(pack(corners...))
}

// with takes properties and their JSON in turn.
func (f fixture) with(changes ...string) fixture {
	f = maps.Clone(f)
	for pair := range slices.Chunk(changes, 2) {
		f[pair[0]] = pair[1]
	}
	return f
}

// withViews embeds one buffer, with a view of each part.
func (f fixture) withViews(parts ...[]byte) fixture {
	var data []byte
	var views []string
	for _, part := range parts {
		views = append(views, fmt.Sprintf(`{"buffer":0,"byteOffset":%d,"byteLength":%d}`, len(data), len(part)))
		data = append(data, part...)
	}
	return f.with("bufferViews", "["+strings.Join(views, ",")+"]", "buffers",
		fmt.Sprintf(`[{"byteLength":%d,"uri":"data:application/octet-stream;base64,%s"}]`, len(data), base64.StdEncoding.EncodeToString(data)))
}

func (f fixture) withURI(uri string) fixture {
	return f.with("buffers", fmt.Sprintf(`[{"byteLength":36,"uri":%q}]`, uri))
}

// replace edits the JSON of one property.
func (f fixture) replace(property, old, new string) fixture {
	return f.with(property, strings.Replace(f[property], old, new, 1))
}

func (f fixture) json() []byte {
	var properties []string
	for _, name := range slices.Sorted(maps.Keys(f)) {
		properties = append(properties, fmt.Sprintf("%q:%s", name, f[name]))
	}
	return []byte("{" + strings.Join(properties, ",\n") + "}")
}

// indexed returns a primitive of the given mode over five vertices.
func indexed(mode, componentType, count int, indices []byte) fixture {
	return triangle().withViews(make([]byte, 5*12), indices).with(
		"meshes", fmt.Sprintf(`[{"name":"m","primitives":[{"attributes":{"POSITION":0},"indices":1,"mode":%d}]}]`, mode),
		"accessors", fmt.Sprintf(`[{"bufferView":0,"componentType":5126,"count":5,"type":"VEC3"},
			{"bufferView":1,"componentType":%d,"count":%d,"type":"SCALAR"}]`, componentType, count))
}

// withSparse replaces one of the triangle's corners by (-1, -2, -3).
func withSparse(index uint16) fixture {
	return triangle().withViews(pack(corners...), pack(9, index), pack[float32](9, -1, -2, -3)).replace("accessors", `}`,
		`,"sparse":{"count":1,"indices":{"bufferView":1,"byteOffset":2,"componentType":5123},"values":{"bufferView":2,"byteOffset":4}}}`)
}

// instanced shows the triangle twice, the second time turned about Z and doubled.
func instanced() fixture {
	return triangle().withViews(pack(corners...), pack[float32](10, 0, 0, 20, 0, 0), pack[int8](0, 0, 0, 127, 0, 0, 90, 90), pack[uint8](1, 1, 1, 2, 2, 2)).
		replace("accessors", `}`, `},{"bufferView":1,"componentType":5126,"count":2,"type":"VEC3"},
			{"bufferView":2,"componentType":5120,"normalized":true,"count":2,"type":"VEC4"},{"bufferView":3,"componentType":5121,"count":2,"type":"VEC3"}`).
		with("nodes", `[{"mesh":0,"translation":[0,0,100],"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":1,"ROTATION":2,"SCALE":3}}}}]`)
}

func glb(json, bin []byte) []byte {
	chunks := slices.Concat(pack(uint32(len(json))), []byte("JSON"), json, pack(uint32(len(bin))), []byte("BIN\x00"), bin, pack[uint32](4), []byte("XTRAdata"))
	return slices.Concat([]byte("glTF"), pack(2, uint32(12+len(chunks))), chunks)
}

func triangleGLB() []byte {
	return glb(triangle().with("buffers", `[{"byteLength":36}]`).json(), pack(corners...))
}

func read(data []byte, choice string) (*scene.Scene, error) {
	return Read(data, Options{Scene: choice, ReadFile: func(name string) ([]byte, error) {
		if slices.Contains([]string{"a.bin", "sub/é b+.bin", "100%.bin", "raw%20name.bin", "/abs/a.bin"}, name) {
			return pack(corners...), nil
		}
		return nil, fmt.Errorf("%q: %w", name, fs.ErrNotExist)
	}})
}

func load(t testing.TB, data []byte) (*scene.Scene, []scene.Instance) {
	t.Helper()
	sc, err := read(data, "")
	if err != nil {
		t.Fatal(err)
	}
	posed, err := sc.Pose(nil, 0)
	instances := posed.Instances
	if err != nil {
		t.Fatal(err)
	}
	return sc, instances
}

func onlyMesh(t *testing.T, data []byte) *scene.Mesh {
	t.Helper()
	sc, instances := load(t, data)
	if len(instances) != 1 || len(sc.Warnings) != 0 {
		t.Fatalf("got %d instances and the warnings %q, want one and none", len(instances), sc.Warnings)
	}
	return instances[0].Mesh
}

package scene

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
)

func TestInvalidInstancesNameWhatIsWrong(t *testing.T) {
	for want, spoil := range map[string]func(m *Mesh){
		"uses vertex 3":         func(m *Mesh) { m.Triangles[0][1] = 3 },
		"1 normals":             func(m *Mesh) { m.Normals = make([][3]float32, 1) },
		"6 colours":             func(m *Mesh) { m.Colors = make([][4]float32, 6) },
		"2 texture coordinates": func(m *Mesh) { m.UVs = [][][2]float32{nil, make([][2]float32, 2)} },
		`4 values of "heat"`:    func(m *Mesh) { m.Values = map[string][]float32{"heat": make([]float32, 4)} },
		"4 influences":          func(m *Mesh) { m.Influences = make([]Influence, 4) },
		"uses joint 1":          func(m *Mesh) { m.Influences = []Influence{{9, 0}, {0, 1}, {1, 1}} },
		"1 morph positions":     func(m *Mesh) { m.Targets = []MorphTarget{{Positions: make([][3]float32, 1)}} },
		"1 morph normals":       func(m *Mesh) { m.Targets = []MorphTarget{{Normals: make([][3]float32, 1)}} },
	} {
		in := Instance{Mesh: triangle(), Joints: []geom.Mat4{geom.Identity()}}
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		spoil(in.Mesh)
		wantError(t, in.Validate(), want)
	}
	wantError(t, Instance{}.Validate(), "no mesh")
}

// numbered returns a mesh in which all that a vertex has holds its number.
func numbered(numbers []uint32, triangles [][3]uint32) *Mesh {
	m := &Mesh{Name: "m", Triangles: triangles, Material: &Material{}, UVs: make([][][2]float32, 2), Values: map[string][]float32{}}
	for _, number := range numbers {
		n := float32(number)
		m.Positions, m.Colors, m.UVs[1] = append(m.Positions, [3]float32{n}), append(m.Colors, [4]float32{n}), append(m.UVs[1], [2]float32{n})
		m.Influences, m.Values["pair"] = append(m.Influences, Influence{number, 1}, Influence{}), append(m.Values["pair"], n, -n)
	}
	m.Normals, m.Targets = m.Positions, []MorphTarget{{Normals: m.Positions}}
	return m
}

func TestSelectKeepsAllThatItsVerticesHave(t *testing.T) {
	for _, count := range []int{10, 10_000} {
		all := make([]uint32, count)
		for i := range all {
			all[i] = uint32(i)
		}
		whole, used := numbered(all, nil), []uint32{7, 0, 3, 9}
		got, vertices := whole.Select([][3]uint32{{7, 0, 3}, {3, 0, 9}})
		if !slices.Equal(vertices, used) || !reflect.DeepEqual(got, numbered(used, [][3]uint32{{0, 1, 2}, {2, 1, 3}})) {
			t.Errorf("of %d vertices: got %+v from %v", count, got, vertices)
		}
		if !reflect.DeepEqual(whole, numbered(all, nil)) {
			t.Error("the mesh was changed")
		}
	}
}

func TestBoundsLeaveOutUnusedVerticesAndTrianglesThatAreNotFinite(t *testing.T) {
	m := triangle()
	m.Positions = append(m.Positions, [3]float32{9, 9, 9}, [3]float32{float32(math.NaN())}, [3]float32{-9})
	m.Triangles = append(m.Triangles, [3]uint32{0, 3, 4})
	if got := (&Instance{Mesh: m}).Bounds(); got != (geom.Box{Max: geom.Vec3{1, 1, 1}}) {
		t.Errorf("got %v", got)
	}
}

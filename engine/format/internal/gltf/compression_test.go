package gltf

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// sheetFile returns a file that testdata/compressed/generate.mjs wrote, with pairs
// of texts in its JSON replaced.
func sheetFile(t testing.TB, name string, edits ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "compressed", name+".glb"))
	if err != nil {
		t.Fatal(err)
	}
	parts, err := split(data)
	if err != nil {
		t.Fatal(err)
	}
	for edit := range slices.Chunk(edits, 2) {
		if !bytes.Contains(parts.json, []byte(edit[0])) {
			t.Fatalf("%s has no %s", name, edit[0])
		}
		parts.json = bytes.ReplaceAll(parts.json, []byte(edit[0]), []byte(edit[1]))
	}
	return glb(parts.json, parts.binary)
}

// allOfVertex returns a vertex's attributes in a row.
func allOfVertex(m *scene.Mesh, v uint32, morphed bool) []float32 {
	all := slices.Concat(m.Positions[v][:], m.Normals[v][:], m.UVs[0][v][:], m.Colors[v][:], m.Values["heat"][v:v+1])
	for _, influence := range m.Influences[4*v:][:2] {
		all = append(all, float32(influence.Joint), influence.Weight)
	}
	if morphed {
		all = append(all, m.Targets[0].Positions[v][:]...)
	}
	return all
}

// withinQuantization allows for the coarsest attribute: normals of 8 bits.
func withinQuantization(a, b []float32) bool {
	return slices.EqualFunc(a, b, func(a, b float32) bool { return math.Abs(float64(a-b)) <= 0.015 })
}

func checkSameSheet(t *testing.T, got, want *scene.Mesh, morphed bool) {
	t.Helper()
	if len(got.Triangles) != len(want.Triangles) {
		t.Fatalf("got %d triangles, want %d", len(got.Triangles), len(want.Triangles))
	}
	same := func(g, w uint32) bool {
		return withinQuantization(allOfVertex(got, g, morphed), allOfVertex(want, w, morphed))
	}
	for _, w := range want.Triangles {
		if !slices.ContainsFunc(got.Triangles, func(g [3]uint32) bool {
			first := slices.IndexFunc(g[:], func(v uint32) bool { return same(v, w[0]) })
			return first >= 0 && same(g[(first+1)%3], w[1]) && same(g[(first+2)%3], w[2])
		}) {
			t.Errorf("the triangle %v is missing, or has other attributes", w)
		}
	}
}

func TestCompressedFilesGiveAllThatPlainOnesDo(t *testing.T) {
	plain, instances := load(t, sheetFile(t, "plain"))
	for name, c := range map[string]struct {
		data    []byte
		morphed bool
	}{
		"EXT_meshopt":            {sheetFile(t, "meshopt"), true},
		"KHR_meshopt":            {sheetFile(t, "meshopt", "EXT_meshopt", "KHR_meshopt"), true},
		"sequential Draco":       {sheetFile(t, "draco_sequential"), true},
		"Edgebreaker Draco":      {sheetFile(t, "draco_edgebreaker"), false},
		"Draco, stale counts":    {sheetFile(t, "draco_edgebreaker", `"count":16`, `"count":54`, `5123,"count":54`, `5123,"count":3`), false},
		"Draco, no indices":      {sheetFile(t, "draco_edgebreaker", `"indices":0,`, ``), false},
		"Draco, as a strip":      {sheetFile(t, "draco_edgebreaker", `"mode":4`, `"mode":5`), false},
		"Draco, shared accessor": {sheetFile(t, "draco_edgebreaker", `"NORMAL":2`, `"NORMAL":1`), false},
	} {
		t.Run(name, func(t *testing.T) {
			checkSameSheet(t, onlyMesh(t, c.data), instances[0].Mesh, c.morphed)
			sc, _ := load(t, c.data)
			got, want := sc.Animations[0].Tracks[0], plain.Animations[0].Tracks[0]
			if !slices.Equal(got.Times, want.Times) || !withinQuantization(got.Values, want.Values) {
				t.Errorf("got the keys %v at %v, want %v at %v", got.Values, got.Times, want.Values, want.Times)
			}
		})
	}
}

func TestNormalsThatDracoLostAreLeftOutWithAWarning(t *testing.T) {
	sc, instances := load(t, sheetFile(t, "lost_normals"))
	if len(sc.Warnings) != 1 || !strings.Contains(sc.Warnings[0], "lost these integer normals") {
		t.Errorf("got the warnings %q", sc.Warnings)
	}
	got, want := instances[0].Mesh, onlyMesh(t, sheetFile(t, "draco_edgebreaker"))
	if got.Normals != nil {
		t.Errorf("got the normals %v", got.Normals)
	}
	got.Normals = want.Normals
	checkSameSheet(t, got, want, false)
}

func TestBadCompressionNamesTheCause(t *testing.T) {
	for want, data := range map[string][]byte{
		"by Draco: the data is cut off":                               sheetFile(t, "draco_edgebreaker", `"byteLength":567`, `"byteLength":500`),
		`does not start with "DRACO"`:                                 sheetFile(t, "draco_edgebreaker", `"bufferView":1,`, `"bufferView":0,`),
		"names no buffer view":                                        sheetFile(t, "draco_edgebreaker", `"bufferView":1,`, ``),
		"has no attribute 70":                                         sheetFile(t, "draco_edgebreaker", `"POSITION":0`, `"POSITION":70`),
		"not that of Draco attribute 2":                               sheetFile(t, "draco_edgebreaker", `"POSITION":0`, `"POSITION":2`),
		"accessor 99 is out of range":                                 sheetFile(t, "draco_edgebreaker", `"POSITION":1`, `"POSITION":99`),
		"by meshopt: the data ends before":                            sheetFile(t, "meshopt", `"byteLength":107`, `"byteLength":100`),
		"view 1 ends at byte 9048":                                    sheetFile(t, "meshopt", `"byteLength":107`, `"byteLength":9000`),
		"past its limit":                                              sheetFile(t, "meshopt", `"byteStride":12,"count":16`, `"byteStride":12,"count":1e9`),
		`"bufferViews.extensions.EXT_meshopt_compression.byteLength"`: sheetFile(t, "meshopt", `"byteLength":107`, `"byteLength":-1`),
	} {
		wantError(t, data, want)
	}
}

func TestOnlyCompressedBytesEarnTheLargerBudget(t *testing.T) {
	// Draco puts a flat grid of ten million triangles in this much, and needs 2 GB for it.
	const size, triangles, each = 2_900_000, 10_000_000, 200
	for _, c := range []struct {
		compressed, triangles int
		fits                  bool
	}{{size, triangles, true}, {0, triangles, false}, {100 * size, 2 * triangles, false}} {
		b := budget{inputBytes: size, compressedBytes: c.compressed}
		if err := b.reserve(c.triangles, each); (err == nil) != c.fits {
			t.Errorf("%+v gave the error %v", c, err)
		}
	}
}

func FuzzReadCompressed(f *testing.F) {
	for _, name := range []string{"meshopt", "draco_sequential", "draco_edgebreaker", "lost_normals"} {
		f.Add(sheetFile(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		fuzztest.LimitMemory(t, fuzztest.Expanding, data)
		sc, err := read(data, "")
		if err != nil {
			return
		}
		posed, err := sc.Pose(nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, instance := range posed.Instances {
			if err := instance.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

package obj

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmain"
)

// read gives a file a library that defines every material that it uses.
var read = meshtest.Reader(func(data []byte) (*scene.Scene, error) {
	return Read(data, meshtest.SideFiles(func(string) ([]byte, error) {
		decoded, err := text.Decode(data)
		return regexp.MustCompile(`(?i)usemtl`).ReplaceAll(decoded, []byte("newmtl")), err
	}))
})

const corners = "v 0 0 0\nv 2 0 0\nv 2 1.5 0\nv 0 15e-1 0\n"

var square = []meshtest.Triangle{{{0, 0, 0}, {2, 0, 0}, {2, 1.5, 0}}, {{0, 0, 0}, {2, 1.5, 0}, {0, 1.5, 0}}}

var squareFiles = map[string]string{
	"quad":              corners + "f 1 2 3 4\n",
	"index forms":       corners + "vt 0 0\nvn 0 0 1\nf 1/1 2//1 3/1/1\nf 1// 3/1/ 4\n",
	"negative indices":  corners + "f -4 -3 -2\nv 9 9 9\nf -5/-1 -3/-1 -2/-1\n",
	"face first":        "f 1 2 3 4\n" + corners,
	"groups":            "mtllib a b.mtl\n" + corners + "g a b\ns off\nf 1 2 3\ng\nusemtl c\nf 1 3 4\n",
	"comments":          "# f 1 1 1\nv 0 0 0#a\nv 2 0 0 # b\nv 2 1.5 0\nv 0 1.5 0\nf 1 2 3 # 4\nf 1 3 4/1#5 6\n",
	"weights, colours":  "v 0 0 0 1\nv 2 0 0 .5 .5 .5\nv 2 1.5 0 nan nan nan\nv 0 1.5 0\nf 1 2 3 4\n",
	"continued lines":   "v 0 0 0\nv 2 \\\n0 0\nv 2 1.5 0\nv 0 1.5 0\ng a \\\nb\nf 1 \\\n 2\\\n3 4\n",
	"stray backslashes": "# from C:\\models\\\nv 0 0 0\nmtllib maps\\\nv 2 0 0\nv 2 1.5 0 \\\nv 0 1.5 0\nf 1 2 3 4 \\\n",
}

func TestEveryWayToWriteASquareReadsAlike(t *testing.T) {
	for name, file := range squareFiles {
		for spelling, data := range meshtest.Respellings(file) {
			t.Run(name+"/"+spelling, func(t *testing.T) { read.Expect(t, data, square) })
		}
	}
}

func TestConcaveFaceStaysInsideItsOutline(t *testing.T) {
	read.Expect(t, "v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 4 0\nf 1 2 3 4\n",
		[]meshtest.Triangle{{{2, 1}, {4, 0}, {2, 4}}, {{2, 1}, {2, 4}, {0, 0}}})
}

func TestObjectsWithFacesBecomeNamedMeshes(t *testing.T) {
	data := corners + "f 1 2 3\no empty\no left  wing \nf 1 3 4\no caf\xe9\nf 2 3 4\n"
	read.Expect(t, data, append(slices.Clone(square), meshtest.Triangle{{2, 0}, {2, 1.5}, {0, 1.5}}))
	var names []string
	for _, node := range read.Scene(t, data).Nodes {
		names = append(names, node.Meshes[0].Name)
	}
	if want := []string{"", "left  wing", "café"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}

func TestObjectsOverOneVertexListStaySmall(t *testing.T) {
	const count = 20_000
	var data strings.Builder
	var want []meshtest.Triangle
	for i := range count {
		fmt.Fprintf(&data, "v %d 0 0\n", i)
	}
	for i := range count {
		fmt.Fprintf(&data, "o part\nf 1 %d -1\n", i+1)
		want = append(want, meshtest.Triangle{{0}, {float64(i)}, {count - 1}})
	}
	read.Expect(t, data.String(), want)
	nodes, vertices := read.Scene(t, data.String()).Nodes, 0
	for _, node := range nodes {
		vertices += len(node.Meshes[0].Positions)
	}
	if len(nodes) != count || vertices > 3*count {
		t.Errorf("got %d objects with %d vertices", len(nodes), vertices)
	}
}

func TestNegativeIndicesReachAcrossChunks(t *testing.T) {
	_, _, want := meshtest.Terrain(100)
	var data strings.Builder
	for _, triangle := range want {
		for _, p := range triangle {
			fmt.Fprintf(&data, "v %f %f \\\n%f\n", p[0], p[1], p[2])
		}
		data.WriteString("f -3 -2 -1\n")
	}
	read.Expect(t, data.String(), want)
	read.Refuse(t, data.String()+"f 1 2 x\n"+data.String()+"f y\n", fmt.Sprintf(`line %d: "x"`, 7*len(want)+1))
}

func TestWhatIsNotAFaceIsCounted(t *testing.T) {
	read.Expect(t, corners+"p 1 2\nl 1 2 3\nf 1 2\nf 1\nsurf 0 1 0 1 1 2 3 4\nend\ncall a.obj\nzap\nf 1 2 3 4\n", square,
		"3 points", "2 lines", "1 free-form surface", `2 unknown statements, starting with "call" on line 11`)
}

func TestSelfCrossingFaceIsReported(t *testing.T) {
	sc := read.Scene(t, "v 0 0 0\nv 9 0 0\nv 9 9 0\nv 2 -2 0\nv 1 -2 0\nv 0 9 0\nf 1 2 3 4 5 6\n")
	if len(meshtest.Triangles(t, sc)) != 4 || len(sc.Warnings) != 1 || !strings.Contains(sc.Warnings[0], "1 polygon") {
		t.Errorf("got the warnings %q", sc.Warnings)
	}
}

func TestDistantModelKeepsItsPrecision(t *testing.T) {
	read.ExpectNear(t, "v 6378137.123 0 0\nv 6378137.124 0 0\nv 6378137.123 0.001 0\nf 1 2 3\n",
		meshtest.Triangle{{6378137.123}, {6378137.124}, {6378137.123, .001}}, 1e-9)
}

func TestNonFiniteVerticesArePassedOn(t *testing.T) {
	got := read.Scene(t, "v nan 0 0\nv -1.#INF 0 0\nv 0.1 0 0\nf 1 2 3\n").Nodes[0].Meshes[0].Positions
	if !math.IsNaN(float64(got[0][0])) || !math.IsInf(float64(got[1][0]), -1) || got[2][0] != .1 {
		t.Errorf("got %v", got)
	}
}

var badFiles = map[string]string{
	"":                                     "no triangles",
	corners:                                "point cloud, with 4 points",
	corners + "l 1 2\n":                    "1 line but no faces",
	corners + "surf 0 1 0 1 1 2 3 4\n":     "NURBS",
	"\x64\x86\x03\x00\x00\x00":             "binary",
	"<html>\n":                             `"<html>" on line 1 is not an OBJ statement`,
	corners + "f 1 2 5\n":                  "line 5: a face uses vertex 5, but the file has only 4",
	corners + "f 1 2 4294967297\n":         "vertex 4294967297",
	corners + "f 0 1 2\n":                  "counts from 1",
	corners + "f -5 1 2\nv 0 0 0\n":        "vertex -5, but only 4 come before",
	corners + "f 1 2 3.5\n":                `"3.5" is not a vertex index`,
	corners + "f 1 2 \x1b[0m\x00\n":        "line 5",
	corners + "f 1 2 3\nf 1 3":             "line 6: the file is cut off",
	corners + "f 1 2 3\nf 1 3 ":            "line 6: the file is cut off",
	corners + "v 1 2":                      "line 5: the file is cut off",
	"v 1 2\n" + corners:                    "line 1: a number is missing",
	"v 1 2#3 4\n" + corners:                "line 1: a number is missing",
	"\r\nv 1,5 2,0 3,0\r\n":                `line 2: "1,5" has a decimal comma`,
	"v\u00a01 2 3\n" + corners + "f 1 2 3": "line 1",
	corners + "\ufeffv 1 2 3\nf 1 2 3":     "line 5",
}

func TestBadFilesAreRefusedWithTheCause(t *testing.T) {
	for data, want := range badFiles {
		t.Run(want, func(t *testing.T) { read.Refuse(t, data, want) })
	}
}

func TestCorpusHasTheListedTriangles(t *testing.T) { read.Corpus(t, testmain.Corpus(t), ".obj") }

func FuzzRead(f *testing.F) {
	seeds := []string{corners + "v 1 1 0\no a\nf 1 2 3 5 4 5 1\no b\nf 1 5 -1\nl 1 2\n", mappedSquare}
	for _, data := range squareFiles {
		seeds = append(seeds, data)
	}
	for data := range badFiles {
		seeds = append(seeds, data)
	}
	read.Fuzz(f, seeds...)
}

func BenchmarkRead(b *testing.B) {
	points, faces, _ := meshtest.Terrain(660)
	var plain, full strings.Builder
	for _, p := range points {
		fmt.Fprintf(&plain, "v %f %f %f\n", p[0]+.1, p[1], p[2])
		fmt.Fprintf(&full, "v %f %f %f\nvt 0.123456 0.654321\nvn 0.0000 0.0000 1.0000\n", p[0]+.1, p[1], p[2])
	}
	for i, f := range faces {
		fmt.Fprintf(&plain, "f %d %d %d\n", f[0]+1, f[1]+1, f[2]+1)
		if i%2 == 1 {
			fmt.Fprintf(&full, "f %[1]d/%[1]d/%[1]d %[2]d/%[2]d/%[2]d %[3]d/%[3]d/%[3]d %[4]d/%[4]d/%[4]d\n", f[0]+1, f[0]+2, f[1]+1, f[2]+1)
		}
	}
	b.Run("triangles", func(b *testing.B) { read.Bench(b, plain.String()) })
	b.Run("textured quads", func(b *testing.B) { read.Bench(b, full.String()) })
}

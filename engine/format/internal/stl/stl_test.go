package stl

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/internal/testmain"
)

var read = meshtest.Reader(Read)

var square = []meshtest.Triangle{{{0, 0, 0}, {2, 0, 0}, {2, 1.5, 0}}, {{0, 0, 0}, {2, 1.5, 0}, {0, 1.5, 0}}}

func binaryFile(title string, declared int, triangles []meshtest.Triangle) string {
	data := make([]byte, 80)
	copy(data, title)
	data = binary.LittleEndian.AppendUint32(data, uint32(declared))
	for _, triangle := range triangles {
		data = append(data, make([]byte, 12)...)
		for _, p := range triangle {
			for _, coordinate := range p.Narrow() {
				data = binary.LittleEndian.AppendUint32(data, math.Float32bits(coordinate))
			}
		}
		data = append(data, 0xff, 0x7f)
	}
	return string(data)
}

func asciiFile(name string, triangles []meshtest.Triangle) string {
	var data strings.Builder
	fmt.Fprintf(&data, "solid %s\n", name)
	for _, triangle := range triangles {
		data.WriteString("  facet normal 0.000000e+00 0.000000e+00 1.000000e+00\n    outer loop\n")
		for _, p := range triangle {
			fmt.Fprintf(&data, "      vertex %.9e %.9e %.9e\n", p[0], p[1], p[2])
		}
		data.WriteString("    endloop\n  endfacet\n")
	}
	fmt.Fprintf(&data, "endsolid %s\n", name)
	return data.String()
}

func TestBinaryIsReadWhateverItsTitle(t *testing.T) {
	for _, title := range []string{"", "solid part", "solid a\nfacet normal 0 0 1\n" + strings.Repeat(" ", 80), "\xff\xfes\x00o\x00"} {
		read.Expect(t, binaryFile(title, 2, square), square)
	}
}

func TestBinaryWithAnotherSizeThanDeclaredIsReported(t *testing.T) {
	read.Expect(t, binaryFile("solid", 0, square), square, "read 2 triangles")
	read.Expect(t, binaryFile("solid", 1, square), square[:1], "skipped 50 bytes after the 1 triangle")
	read.Expect(t, binaryFile("solid", 2, square)+"\n", square, "skipped 1 byte")
}

func TestEveryWayToWriteASquareReadsAlike(t *testing.T) {
	plain := asciiFile("part", square)
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	const normal = " 0.000000e+00 0.000000e+00 1.000000e+00"
	for name, file := range map[string]string{
		"plain":            plain,
		"no name":          asciiFile("", square),
		"keywords as name": asciiFile("facet vertex endsolid", square),
		"one line":         replace("\n", " "),
		"a word to a line": strings.Join(strings.Fields(asciiFile("", square)), "\n"),
		"split keywords":   replace("end", "end "),
		"odd normals":      replace(normal, " -1.#IND nan 0,5"),
		"empty normals":    replace(normal, ""),
		"no normals":       replace(" normal"+normal, ""),
		"two solids":       asciiFile("a", square[:1]) + asciiFile("b", square[1:]),
		"quad":             "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 2 1.5 0\nvertex 0 1.5 0\nendloop\nendfacet\nendsolid\n",
	} {
		for spelling, data := range meshtest.Respellings(file) {
			t.Run(name+"/"+spelling, func(t *testing.T) { read.Expect(t, data, square) })
		}
	}
	read.Expect(t, asciiFile("padded\x00\x00", square)+"\x00", square)
}

func TestSolidsBecomeNamedMeshesAcrossChunks(t *testing.T) {
	_, _, want := meshtest.Terrain(150)
	data := asciiFile("Left Wing", want[:3000]) + asciiFile("empty", nil) + asciiFile("b", want[3000:])
	read.Expect(t, data, want)
	var got []string
	for _, node := range read.Scene(t, data).Nodes {
		mesh := node.Meshes[0]
		got = append(got, fmt.Sprint(mesh.Name, ":", len(mesh.Triangles)))
	}
	if !slices.Equal(got, []string{"Left Wing:3000", "b:42000"}) {
		t.Errorf("got %q", got)
	}
	read.Expect(t, binaryFile("", len(want), want), want)
}

func TestEqualVerticesAreWeldedInAnyOrderOfFacets(t *testing.T) {
	points, _, triangles := meshtest.Terrain(150)
	shuffled := slices.Clone(triangles)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	shuffled = append(shuffled, meshtest.Triangle{{math.Copysign(0, -1)}, points[1], points[2]})
	for _, want := range [][]meshtest.Triangle{triangles, shuffled} {
		for _, data := range []string{binaryFile("", len(want), want), asciiFile("", want)} {
			read.Expect(t, data, want)
			first, second := read.Mesh(t, data), read.Mesh(t, data)
			if len(first.Positions) != len(points) || !slices.Equal(first.Triangles, second.Triangles) {
				t.Errorf("got %d vertices for %d points, or another order the second time", len(first.Positions), len(points))
			}
		}
	}
}

func TestDistantModelKeepsItsPrecision(t *testing.T) {
	want := meshtest.Triangle{{6378137.123}, {6378137.124}, {6378137.123, .001}}
	read.ExpectNear(t, asciiFile("", []meshtest.Triangle{want}), want, 1e-9)
}

func TestNonFiniteVerticesArePassedOn(t *testing.T) {
	odd := []meshtest.Triangle{{{math.NaN()}, {math.Inf(1)}, {.1}}}
	for _, data := range []string{asciiFile("", odd), binaryFile("", 1, odd)} {
		got := read.Scene(t, data).Nodes[0].Meshes[0].Positions
		if !math.IsNaN(float64(got[0][0])) || !math.IsInf(float64(got[1][0]), 1) || got[2][0] != .1 {
			t.Errorf("got %v", got)
		}
	}
}

func TestFileCutOffAnywhereIsRefused(t *testing.T) {
	ascii, binary := asciiFile("", square), binaryFile("solid", 2, square)
	for _, data := range []string{strings.TrimSpace(ascii), binary} {
		for size := len("solid"); size < len(data); size++ {
			read.Refuse(t, data[:size], "cut off")
		}
	}
}

func TestBadFilesAreRefusedWithTheCause(t *testing.T) {
	plain := asciiFile("", square)
	for data, want := range map[string]string{
		"":                                    "empty",
		"<html>\n":                            `line 1: found "<html>"`,
		asciiFile("", nil):                    "no triangles",
		binaryFile("", 0, nil):                "no triangles",
		binaryFile("", math.MaxInt32, square): "triangle 3 of 2147483647",
		strings.ReplaceAll(plain, ".", ","):   `line 4: "0,000000000e+00" has a decimal comma`,
		strings.Replace(plain, "endfacet", "", 1):                                          `line 9: found "facet" where an STL file has "endfacet"`,
		strings.Replace(plain, "vertex 2", "vertex x", 1):                                  "line 5",
		strings.Replace(plain, "vertex", "vertex 1", 1):                                    "line 4",
		"solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nendloop\nendfacet\nendsolid": `line 5: found "endloop" where an STL file has "vertex"`,
	} {
		t.Run(want, func(t *testing.T) { read.Refuse(t, data, want) })
	}
}

func TestCorpusHasTheListedTriangles(t *testing.T) { read.Corpus(t, testmain.Corpus(t), ".stl") }

func FuzzRead(f *testing.F) {
	read.Fuzz(f, asciiFile("a", square)+asciiFile("b", square), binaryFile("solid", 2, square), binaryFile("", 0, square),
		"solid facet normal vertex 0 0 0 vertex 2 1 0 vertex 4 0 0 vertex 4 4 0 vertex 0 4 0 end facet end solid",
		meshtest.Respellings(asciiFile("", square[:1]))["UTF-16LE"])
}

func BenchmarkRead(b *testing.B) {
	_, _, triangles := meshtest.Terrain(400)
	b.Run("binary", func(b *testing.B) { read.Bench(b, binaryFile("", len(triangles), triangles)) })
	b.Run("ASCII", func(b *testing.B) { read.Bench(b, asciiFile("", triangles)) })
}

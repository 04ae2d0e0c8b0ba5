package ply

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/internal/testmain"
)

func inEveryFormat(t *testing.T, test func(t *testing.T, format string)) {
	for _, format := range formats {
		t.Run(format, func(t *testing.T) { test(t, format) })
	}
}

func TestAnyTypeServesForAnyValue(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		for name := range typeSizes {
			low := -100.0
			if name[0] == 'u' {
				low = 200
			}
			w := newWriter(format, vertexElement(3, name)+fmt.Sprintf("element face 1\nproperty list %[1]s %[1]s vertex_indices\n", name))
			w.put(name, low, 1, 2).end().put(name, 3, 4, 5).end().put(name, 6, 7, 8).end().put(name, 3, 2, 0, 1).end()
			read.Expect(t, w.String(), []meshtest.Triangle{{{6, 7, 8}, {low, 1, 2}, {3, 4, 5}}})
		}
	})
}

func TestUnknownElementsAndPropertiesAreSkipped(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) { read.Expect(t, clutteredFile(format), square) })
}

func TestTextIsReadHoweverItIsSaved(t *testing.T) {
	header, body, _ := strings.Cut(clutteredFile("ascii"), "end_header\n")
	header += "end_header\n"
	for name, file := range map[string]string{
		"a record to a line": header + body,
		"a value to a line":  header + strings.ReplaceAll(body, " ", "\n"),
		"one line":           header + strings.ReplaceAll(body, "\n", " "),
		"bare banner":        strings.Replace(header, "comment a test", "Created by a modeller", 1) + body,
	} {
		for spelling, data := range meshtest.Respellings(file) {
			t.Run(name+"/"+spelling, func(t *testing.T) { read.Expect(t, data, square) })
		}
	}
}

func TestBinaryBodyMayStartWithALineFeed(t *testing.T) {
	w := newWriter("binary_little_endian", vertexElement(3, "uchar")+faceElement(1))
	header := w.String()
	body := w.put("uchar", '\n', 0, 0, 1, 0, 0, 0, 1, 0).list("int", 0, 1, 2).String()[len(header):]
	for _, ending := range []string{"\n", "\r\n", "\r"} {
		read.Expect(t, strings.ReplaceAll(header, "\n", ending)+body, []meshtest.Triangle{{{10}, {1}, {0, 1}}})
	}
}

func TestStripsAlternateRestartAndJoin(t *testing.T) {
	a, b := meshtest.Triangle{{2, 0}, {2, 3}, {0, 0}}, meshtest.Triangle{{0, 0}, {2, 3}, {0, 3}}
	inEveryFormat(t, func(t *testing.T, format string) {
		read.Expect(t, stripFile(format, "int", 1, 2, 0, 3, -1, 1, 2, 0, -1), []meshtest.Triangle{a, b, a})
		read.Expect(t, stripFile(format, "uint", 1, 2, 0, math.MaxUint32, 0, 2, 3), []meshtest.Triangle{a, b})
		read.Expect(t, stripFile(format, "int", 1, 2, 0, 0, 0, 0, 0, 2, 3), []meshtest.Triangle{a, b})
	})
}

func TestConcaveFaceStaysInsideItsOutline(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		w := newWriter(format, vertexElement(4, "float")+faceElement(1))
		w.put("float", 0, 0, 0).end().put("float", 2, 1, 0).end().put("float", 4, 0, 0).end().put("float", 2, 4, 0).end()
		read.Expect(t, w.list("int", 0, 1, 2, 3).end().String(), []meshtest.Triangle{{{2, 1}, {4, 0}, {2, 4}}, {{2, 1}, {2, 4}, {0, 0}}})
	})
}

func TestLargeFilesKeepTheirOrder(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		for _, mixed := range []bool{false, true} {
			data, want := terrainFile(format, 200, mixed)
			read.Expect(t, data, want)
		}
	})
}

func TestWhatIsNotAFaceIsCounted(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		// These average three corners, so the size alone suggests triangles.
		faces := [][]float64{{0, 1, 2}, {0, 1}, {0, 1, 2, 3}}
		read.Expect(t, overCorners(format, faces...), append(square[:1:1], square...), "1 line")

		w := newWriter(format, vertexElement(4, "float")+faceElement(2)+"element edge 2\nproperty int vertex1\nproperty int vertex2\n")
		w.corners("float").list("int", 0, 1, 2, 3).end().list("int", 1).end().put("int", 0, 1).end().put("int", 1, 2).end()
		read.Expect(t, w.String(), square, "1 point", "2 lines")

		read.Expect(t, strings.Replace(squareFile(format), "face 2", "face 1", 1), square[:1], "after the last record")
	})
}

func TestDistantModelKeepsItsPrecision(t *testing.T) {
	want := meshtest.Triangle{{6378137.123}, {6378137.124}, {6378137.123, .001}}
	inEveryFormat(t, func(t *testing.T, format string) {
		w := newWriter(format, vertexElement(3, "double")+faceElement(1))
		for _, p := range want {
			w.put("double", p[:]...).end()
		}
		read.ExpectNear(t, w.list("int", 0, 1, 2).end().String(), want, 1e-9)
	})
}

func TestNonFiniteVerticesArePassedOn(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		w := newWriter(format, vertexElement(1, "float")+faceElement(1)).put("float", math.NaN(), math.Inf(-1), .1).end()
		got := read.Scene(t, w.list("int", 0, 0, 0).end().String()).Nodes[0].Meshes[0].Positions[0]
		if !math.IsNaN(float64(got[0])) || !math.IsInf(float64(got[1]), -1) || got[2] != .1 {
			t.Errorf("got %v", got)
		}
	})
}

func TestFileCutOffAnywhereIsRefused(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		for _, data := range []string{squareFile(format), clutteredFile(format)} {
			data = strings.TrimSuffix(data, "\n")
			for size := len("ply"); size < len(data); size++ {
				read.Refuse(t, data[:size], "cut off")
			}
		}
	})
}

func TestBadFilesAreRefusedWithTheCause(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		replace := func(old, with string) string { return strings.Replace(squareFile(format), old, with, 1) }
		for data, want := range map[string]string{
			overCorners(format): "point cloud, with 4 points",
			newWriter(format, vertexElement(4, "float")).corners("float").String(): "point cloud",
			newWriter(format, "").String():                                         "no triangles",
			overCorners(format, []float64{0, 1, 2}, []float64{0, 2, 4}):            `"face" record 2 of 2: there is no vertex 4 among the 4`,
			overCorners(format, []float64{0, 1, -1}):                               "no vertex -1",
			stripFile(format, "int", 0, 1, -2):                                     "no vertex -2",
			replace("vertex 4", "vertex 4000000000"):                               "cut off",
			replace("face 2", "face 999999999999999999"):                           "record 3 of 999999999999999999: the file is cut off",
			replace("face 2", "face -2"):                                           `line 8: element "face" has "-2" for its count`,
			replace("element face", "element vertex"):                              "declared twice",
			replace("float y", "half y"):                                           `line 6: "half" is not a property type`,
			replace("float y", "float v"):                                          `no number named "y"`,
			replace("vertex_indices", "corners"):                                   `no list named "vertex_indices"`,
			replace("element vertex 4\n", ""):                                      "before any element",
			replace("property float y", "proprety float y"):                        `found "proprety"`,
			replace(format, "zip"):                                                 `the format "zip"`,
			replace("format", "comment"):                                           `no "format" line`,
			replace("ply", "obj"):                                                  `does not start with "ply"`,
		} {
			t.Run(want, func(t *testing.T) { read.Refuse(t, data, want) })
		}
	})
}

func TestBadTextIsRefusedWithItsLine(t *testing.T) {
	for _, c := range []struct{ old, with, want string }{
		{"2 3 0\n", "2,5 3 0\n", `line 13: "vertex" record 3 of 4: "2,5" has a decimal comma`},
		{"2 3 0\n", "2 3\n", `line 13: "vertex" record 3 of 4: there are fewer values`},
		{"2 3 0\n", "2 3 0 1\n", `line 13: "vertex" record 3 of 4: there are more values`},
		{"3 0 1 2", "3 0 1 1.5", `line 15: "face" record 1 of 2: there is no vertex 1.5`},
		{"3 0 1 2", "-3 0 1 2", "a list cannot have -3 values"},
		{"3 0 1 2", "2000000000 0 1 2", "fewer values"},
	} {
		read.Refuse(t, strings.Replace(squareFile("ascii"), c.old, c.with, 1), c.want)
	}
}

func TestCorpusHasTheListedTriangles(t *testing.T) { read.Corpus(t, testmain.Corpus(t), ".ply") }

func FuzzRead(f *testing.F) {
	var seeds []string
	for _, format := range formats {
		seeds = append(seeds, squareFile(format), clutteredFile(format),
			mappedFaces(format, 1, 0, 0, 1, 0, 1, 1), paintedFile(format), coloredFaces(format, 255, 255),
			stripFile(format, "int", 0, 1, 2, -1, 3, 2, 1), overCorners(format, []float64{0, 2, 1, 3, 2, 0}))
	}
	read.Fuzz(f, seeds...)
}

func BenchmarkRead(b *testing.B) {
	for _, format := range formats {
		for _, faces := range []string{"triangles", "mixed"} {
			b.Run(format+"/"+faces, func(b *testing.B) {
				data, _ := terrainFile(format, 660, faces == "mixed")
				read.Bench(b, data)
			})
		}
	}
}

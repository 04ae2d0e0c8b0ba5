package ply

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
)

func declare(typeName string, names ...string) string {
	return "property " + typeName + " " + strings.Join(names, "\nproperty "+typeName+" ") + "\n"
}

// paintedFile is a triangle with all that a vertex can have.
func paintedFile(format string) string {
	w := newWriter(format, vertexElement(3, "float")+declare("float", "nx", "ny", "nz")+
		declare("uchar", "red", "green", "blue", "alpha")+declare("short", "Quality")+faceElement(1))
	for i := range 3 {
		w.put("float", float64(i), float64(i%2), 0, 0, 0, -1).put("uchar", 200, 1, 0, 51).put("short", float64(-i)).end()
	}
	return w.list("int", 0, 1, 2).end().String()
}

// coloredFaces has a red quad and a blue triangle, over gray vertices.
func coloredFaces(format string, firstGray, otherGrays float64) string {
	rgb := declare("uchar", "red", "green", "blue")
	w := newWriter(format, vertexElement(4, "float")+rgb+declare("float", "height")+faceElement(2)+rgb)
	for i, p := range [][2]float64{{0, 0}, {2, 0}, {2, 3}, {0, 3}} {
		gray := otherGrays
		if i == 0 {
			gray = firstGray
		}
		w.put("float", p[0], p[1], 0).put("uchar", gray, gray, gray).put("float", p[1]).end()
	}
	return w.list("int", 0, 1, 2, 3).put("uchar", 200, 0, 0).end().list("int", 2, 1, 0).put("uchar", 0, 0, 200).end().String()
}

func TestVerticesHaveNormalsColoursAndValues(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		m := read.Mesh(t, paintedFile(format))
		if m.Normals[2] != [3]float32{0, 0, -1} || meshtest.SRGB(m.Colors[2]) != [4]uint8{200, 1, 0, 51} ||
			!reflect.DeepEqual(m.Values, map[string][]float32{"quality": {0, -1, -2}}) {
			t.Errorf("got %+v", m)
		}
	})
}

func TestEveryByteComesBackFromEveryTypeOfColour(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		for typeName, step := range map[string]float64{"uchar": 1, "ushort": 257, "int": 1, "float": 1.0 / 255, "double": 1} {
			w := newWriter(format, vertexElement(256, "float")+declare(typeName, "diffuse_red", "g", "blue")+faceElement(1))
			for i := range 256 {
				w.put("float", 0, 0, 0).put(typeName, float64(i)*step, 0, 255*step).end()
			}
			for i, c := range read.Mesh(t, w.list("int", 0, 1, 2).end().String()).Colors[:256] {
				if got := meshtest.SRGB(c); got != [4]uint8{uint8(i), 0, 255, 255} {
					t.Fatalf("%s: got %v for %d", typeName, got, i)
				}
			}
		}
	})
}

func TestFacesHaveTheirColoursUnlessVerticesDiffer(t *testing.T) {
	inEveryFormat(t, func(t *testing.T, format string) {
		read.Expect(t, coloredFaces(format, 9, 9), append(square[:2:2], meshtest.Triangle{{2, 3}, {2, 0}, {0, 0}}))
		m := read.Mesh(t, coloredFaces(format, 9, 9))
		for i, want := range [][4]uint8{{200, 0, 0, 255}, {200, 0, 0, 255}, {0, 0, 200, 255}} {
			for _, v := range m.Triangles[i] {
				if got := meshtest.SRGB(m.Colors[v]); got != want || m.Values["height"][v] != m.Positions[v][1] {
					t.Errorf("triangle %d has the colour %v and the height %v", i, got, m.Values["height"][v])
				}
			}
		}
		if got := meshtest.SRGB(read.Mesh(t, coloredFaces(format, 9, 10)).Colors[0]); got != [4]uint8{9, 9, 9, 255} {
			t.Errorf("got %v from painted vertices", got)
		}
	})
}

func TestManyPropertiesCannotAskForHugeMeshes(t *testing.T) {
	names := make([]string, 50_000)
	for i := range names {
		names[i] = fmt.Sprint("p", i)
	}
	many := declare("uchar", names...)
	read.Refuse(t, newWriter("ascii", vertexElement(1e6, "float")+many).String()+strings.Repeat("0\n", 1e6), "fewer values")

	const faces = 50_000
	w := newWriter("binary_little_endian", vertexElement(3, "uchar")+many+faceElement(faces)+declare("uchar", "red", "green", "blue"))
	w.put("uchar", make([]float64, 3*(3+len(names)))...)
	for i := range faces {
		w.list("int", 0, 1, 2).put("uchar", float64(i%2), 0, 0)
	}
	read.Expect(t, w.String(), make([]meshtest.Triangle, faces), "ignored the colours of faces")
}

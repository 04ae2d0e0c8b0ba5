package ply

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
)

var read = beside(nil)

var formats = []string{"ascii", "binary_little_endian", "binary_big_endian"}

var typeSizes = map[string]int{
	"char": 1, "uchar": 1, "int8": 1, "uint8": 1, "short": 2, "ushort": 2, "int16": 2, "uint16": 2,
	"int": 4, "uint": 4, "int32": 4, "uint32": 4, "int64": 8, "uint64": 8,
	"float": 4, "float32": 4, "double": 8, "float64": 8,
}

// writer makes a file in any format.
type writer struct {
	format string
	data   []byte
}

func newWriter(format, elements string) *writer {
	return &writer{format, fmt.Appendf(nil, "ply\nformat %s 1.0\ncomment a test\n%send_header\n", format, elements)}
}

func (w *writer) put(typeName string, values ...float64) *writer {
	for _, value := range values {
		if w.format == "ascii" {
			w.data = append(strconv.AppendFloat(w.data, value, 'f', -1, 64), ' ')
			continue
		}
		raw := uint64(int64(value))
		switch typeName {
		case "float", "float32":
			raw = uint64(math.Float32bits(float32(value)))
		case "double", "float64":
			raw = math.Float64bits(value)
		}
		encoded := binary.LittleEndian.AppendUint64(nil, raw)[:typeSizes[typeName]]
		if w.format == "binary_big_endian" {
			slices.Reverse(encoded)
		}
		w.data = append(w.data, encoded...)
	}
	return w
}

func (w *writer) list(typeName string, values ...float64) *writer {
	return w.put("uchar", float64(len(values))).put(typeName, values...)
}

// end ends a record.
func (w *writer) end() *writer {
	if w.format == "ascii" {
		w.data[len(w.data)-1] = '\n'
	}
	return w
}

func (w *writer) String() string { return string(w.data) }

func vertexElement(count int, typeName string) string {
	return fmt.Sprintf("element vertex %d\nproperty %[2]s x\nproperty %[2]s y\nproperty %[2]s z\n", count, typeName)
}

func faceElement(count int) string {
	return fmt.Sprintf("element face %d\nproperty list uchar int vertex_indices\n", count)
}

var square = []meshtest.Triangle{{{0, 0, 0}, {2, 0, 0}, {2, 3, 0}}, {{0, 0, 0}, {2, 3, 0}, {0, 3, 0}}}

func (w *writer) corners(typeName string) *writer {
	return w.put(typeName, 0, 0, 0).end().put(typeName, 2, 0, 0).end().put(typeName, 2, 3, 0).end().put(typeName, 0, 3, 0).end()
}

// overCorners returns a file with the corners of the square and the given faces.
func overCorners(format string, faces ...[]float64) string {
	w := newWriter(format, vertexElement(4, "float")+faceElement(len(faces))).corners("float")
	for _, face := range faces {
		w.list("int", face...).end()
	}
	return w.String()
}

func squareFile(format string) string {
	return overCorners(format, []float64{0, 1, 2}, []float64{0, 2, 3})
}

// clutteredFile holds the square, faces first, among all that a reader must skip.
func clutteredFile(format string) string {
	w := newWriter(format, `obj_info anything
element nothing 999999999999
element material 2
property list uchar short name
element face 2
property list uchar float texcoord
property list uchar ushort vertex_index
property char flags
element vertex 4
property uchar red
property short z
property list uchar double weights
property double y
property float x
element camera 1
property float x
`)
	w.list("short", 1, 2).end().list("short").end()
	w.list("float", .5).list("ushort", 0, 1, 2).put("char", -1).end()
	w.list("float").list("ushort", 0, 2, 3).put("char", -1).end()
	for i, p := range [][2]float64{{0, 0}, {2, 0}, {2, 3}, {0, 3}} {
		w.put("uchar", 255).put("short", 0).list("double", make([]float64, i)...).put("double", p[1]).put("float", p[0]).end()
	}
	return w.put("float", 7).end().String()
}

func stripFile(format, indexType string, indices ...float64) string {
	w := newWriter(format, vertexElement(4, "float")+"element tristrips 1\nproperty list int "+indexType+" vertex_indices\n")
	return w.corners("float").put("int", float64(len(indices))).put(indexType, indices...).end().String()
}

// terrainFile is large. With mixed set, some pairs of triangles are one quad.
func terrainFile(format string, side int, mixed bool) (string, []meshtest.Triangle) {
	points, faces, triangles := meshtest.Terrain(side)
	body, count := &writer{format: format}, 0
	for _, p := range points {
		if mixed { // flat, so that the quads are convex
			p[2] = 0
		}
		body.put("float", p[:]...).end()
	}
	for i := 0; i < len(faces); i, count = i+1, count+1 {
		face := []float64{float64(faces[i][0]), float64(faces[i][1]), float64(faces[i][2])}
		if mixed && i%6 == 4 {
			i++
			face = append(face, float64(faces[i][2]))
		}
		body.list("int", face...).end()
	}
	for i := 0; mixed && i < len(triangles); i++ {
		triangles[i][0][2], triangles[i][1][2], triangles[i][2][2] = 0, 0, 0
	}
	return newWriter(format, vertexElement(len(points), "float")+faceElement(count)).String() + body.String(), triangles
}

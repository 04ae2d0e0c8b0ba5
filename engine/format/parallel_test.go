package format_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
	"github.com/voxkiln/voxkiln/engine/geom"
)

// A strip is a model that every parallel step of the parsers cuts into several tasks.
// Triangle i has the vertices i to i+2. It lies far out, so that it must be centred.
const (
	stripTriangles = parallel.RangeSize + parallel.RangeSize/4
	stripVertices  = stripTriangles + 2
)

func stripPoint(i int) geom.Vec3 { return geom.Vec3{float64(i/2) / 64, float64(i % 2), 1e7 + 0.1} }

func stripOBJ() (data []byte) {
	for i := range stripVertices {
		p := stripPoint(i)
		data = fmt.Appendf(data, "v %v %v %v 200 0 0\nvt 0 1\n", p[0], p[1], p[2])
	}
	for i := range stripTriangles {
		if i%10_000 == 0 {
			data = fmt.Appendf(data, "o part%d\n", i)
		}
		data = fmt.Appendf(data, "f %d/1 %d/2 %d/3\n", i+1, i+2, i+3)
	}
	return data
}

// stripPLY has coordinates of the given type, and colours on its vertices or its faces.
func stripPLY(encoding, coordinate string, onFaces bool) []byte {
	vertexColor, faceColor := "property uchar red\nproperty uchar green\nproperty uchar blue\n", ""
	if onFaces {
		vertexColor, faceColor = faceColor, vertexColor
	}
	data := fmt.Appendf(nil, "ply\nformat %s 1.0\nelement vertex %d\n", encoding, stripVertices)
	data = fmt.Appendf(data, "property %s x\nproperty %[1]s y\nproperty %[1]s z\n%s", coordinate, vertexColor)
	data = fmt.Appendf(data, "element face %d\nproperty list uchar int vertex_indices\n%send_header\n", stripTriangles, faceColor)
	endRecord := func(hasColor bool) {
		switch {
		case encoding == "ascii" && hasColor:
			data = append(data, " 200 0 0\n"...)
		case encoding == "ascii":
			data = append(data, '\n')
		case hasColor:
			data = append(data, 200, 0, 0)
		}
	}
	for i := range stripVertices {
		p := stripPoint(i)
		switch {
		case encoding == "ascii":
			data = fmt.Append(data, p[0], p[1], p[2])
		case coordinate == "double":
			data = append(data, numbers(p[:]...)...)
		default:
			data = appendFloats(data, p)
		}
		endRecord(!onFaces)
	}
	for i := range uint32(stripTriangles) {
		if encoding == "ascii" {
			data = fmt.Append(data, 3, i, i+1, i+2)
		} else {
			data = append(append(data, 3), numbers(i, i+1, i+2)...)
		}
		endRecord(onFaces)
	}
	return data
}

func appendFloats(data []byte, p geom.Vec3) []byte {
	for _, x := range p {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(x)))
	}
	return data
}

func stripSTL() []byte {
	data := append(make([]byte, 80), numbers[uint32](stripTriangles)...)
	for i := range stripTriangles {
		for _, p := range []geom.Vec3{{}, stripPoint(i), stripPoint(i + 1), stripPoint(i + 2)} {
			data = appendFloats(data, p)
		}
		data = append(data, 0, 0)
	}
	return data
}

func stripTextSTL() []byte {
	data := bytes.NewBufferString("solid strip\n")
	for i := range stripTriangles {
		data.WriteString("facet normal 0 0 1\nouter loop\n")
		for corner := range 3 {
			p := stripPoint(i + corner)
			fmt.Fprintln(data, "vertex", p[0], p[1], p[2])
		}
		data.WriteString("endloop\nendfacet\n")
	}
	return append(data.Bytes(), "endsolid\n"...)
}

func TestModelsAreParsedInParallel(t *testing.T) {
	for name, data := range map[string][]byte{
		"text.obj":   stripOBJ(),
		"text.ply":   stripPLY("ascii", "double", false),
		"float.ply":  stripPLY("binary_little_endian", "float", false),
		"double.ply": stripPLY("binary_little_endian", "double", true),
		"binary.stl": stripSTL(),
		"text.stl":   stripTextSTL(),
	} {
		if len(data) < 3*text.ChunkSize {
			t.Fatalf("%s is too small to be cut into chunks", name)
		}
		sc, err := format.LoadScene(fileWith(t, name, data))
		if err != nil {
			t.Fatal(err)
		}
		triangles := meshtest.Triangles(t, sc)
		if len(triangles) != stripTriangles {
			t.Fatalf("%s has %d triangles", name, len(triangles))
		}
		for i, triangle := range triangles {
			for corner, p := range triangle {
				want := stripPoint(i + corner)
				if math.Abs(p[0]-want[0]) > 1e-3 || p[1] != want[1] {
					t.Fatalf("%s: triangle %d is %v", name, i, triangle)
				}
			}
		}
	}
}

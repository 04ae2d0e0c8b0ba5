package faces

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
)

const (
	// In bytes.
	positionSize = 12
	colorSize    = 8
	indexSize    = 4

	quadVertices = 4
	quadIndices  = 6

	maxGLBSize = math.MaxUint32 - (1 << 12) // with room for the JSON
)

// In the JSON, 5123, 5125 and 5126 are uint16, uint32 and float32, and 34962 and
// 34963 are vertices and indices. Without normals, a viewer shades each face flat.
const (
	documentJSON = `{"asset":{"version":"2.0","generator":"Voxkiln"},"scene":0,"scenes":[{"nodes":[0]}],` +
		`"nodes":[{"name":"voxels","translation":[%v,%v,%v],"scale":[%v,%[4]v,%[4]v]%s}`
	meshJSON = `,"mesh":0}],"meshes":[{"primitives":[{"attributes":{"POSITION":1%s},"indices":0,"material":0}]}],` +
		`"materials":[{"pbrMetallicRoughness":{"metallicFactor":0}}],` +
		`"accessors":[{"bufferView":1,"componentType":5125,"count":%d,"type":"SCALAR"},` +
		`{"bufferView":0,"componentType":5126,"count":%d,"type":"VEC3","min":[%d,%d,%d],"max":[%d,%d,%d]}%s],` +
		`"bufferViews":[{"buffer":0,"byteLength":%d,"byteStride":%d,"target":34962},` +
		`{"buffer":0,"byteOffset":%[11]d,"byteLength":%[13]d,"target":34963}],"buffers":[{"byteLength":%d}]`
	colorJSON = `,{"bufferView":0,"byteOffset":12,"componentType":5123,"normalized":true,"count":%d,"type":"VEC4"}`
)

// WriteGLB streams the faces of r to w as a binary glTF. Positions are whole numbers of
// voxels, and the node puts them in the world, so they are exact however far out.
func WriteGLB(w io.Writer, r *parts.Reader) error {
	albedo := parts.FindAlbedo(r.Layout())
	vertexSize := positionSize
	if albedo != nil {
		vertexSize += colorSize
	}
	quadSize := quadVertices*vertexSize + quadIndices*indexSize
	m, err := newMesh(r, albedo, ".glb", maxGLBSize/quadSize)
	if err != nil {
		return err
	}
	if err := m.writeGLBVertices(w, m.glbStart(vertexSize)); err != nil {
		return err
	}
	return m.writeGLBIndices(w)
}

// writeGLBVertices writes start, and then the corners of every quad. A colour is
// linear, with 16 bits for each component.
func (m *mesh) writeGLBVertices(w io.Writer, start []byte) error {
	var linear [256]uint64
	for i := range linear {
		linear[i] = uint64(math.Round(math.MaxUint16 * parts.Linear(uint8(i))))
	}
	return m.write(w, start, func(data []byte, q *quad) []byte {
		red := linear[q.color.Component(0)]
		green := linear[q.color.Component(1)]
		blue := linear[q.color.Component(2)]
		alpha := uint64(q.color.Component(3)) * (math.MaxUint16 / math.MaxUint8)
		color := red | (green << 16) | (blue << 32) | (alpha << 48)
		for _, corner := range q.corners() {
			for _, index := range corner {
				data = appendFloat32(data, float64(index))
			}
			if m.albedo != nil {
				data = le.AppendUint64(data, color)
			}
		}
		return data
	})
}

func (m *mesh) writeGLBIndices(w io.Writer) error {
	out := batcher{w: w}
	for q := range m.quads {
		for _, triangle := range triangles {
			for _, corner := range triangle {
				out.data = le.AppendUint32(out.data, uint32(quadVertices*q+corner))
			}
		}
		if err := out.flushIfFull(); err != nil {
			return err
		}
	}
	return out.flush()
}

// glbStart returns all of the file up to its first vertex.
func (m *mesh) glbStart(vertexSize int) []byte {
	verticesSize := quadVertices * m.quads * vertexSize
	indicesSize := quadIndices * m.quads * indexSize
	bufferSize := verticesSize + indicesSize
	document := m.glbJSON(vertexSize, verticesSize, indicesSize)

	var binaryHeader []byte
	if m.quads > 0 { // glTF has no empty buffers
		binaryHeader = le.AppendUint32(nil, uint32(bufferSize))
		binaryHeader = append(binaryHeader, "BIN\x00"...)
	}

	const version = 2
	const headersSize = 12 + 8 // of the file, and of the JSON chunk
	data := []byte("glTF")
	data = le.AppendUint32(data, version)
	data = le.AppendUint32(data, uint32(headersSize+len(document)+len(binaryHeader)+bufferSize))
	data = le.AppendUint32(data, uint32(len(document)))
	data = append(data, "JSON"...)
	data = append(data, document...)
	return append(data, binaryHeader...)
}

// glbJSON returns the JSON chunk's content, padded with spaces to a multiple of four bytes.
func (m *mesh) glbJSON(vertexSize, verticesSize, indicesSize int) string {
	var colorAttribute, colorAccessor string
	if m.albedo != nil {
		colorAttribute = `,"COLOR_0":2`
		colorAccessor = fmt.Sprintf(colorJSON, quadVertices*m.quads)
	}
	rest := "}]" // glTF has no empty meshes
	if m.quads > 0 {
		rest = fmt.Sprintf(meshJSON,
			colorAttribute, quadIndices*m.quads, quadVertices*m.quads,
			m.low[0], m.low[1], m.low[2],
			m.high[0], m.high[1], m.high[2],
			colorAccessor,
			verticesSize, vertexSize, indicesSize, verticesSize+indicesSize)
	}
	grid := m.Grid()
	document := fmt.Sprintf(documentJSON, grid.Origin[0], grid.Origin[1], grid.Origin[2], grid.VoxelSize, rest)
	padding := (4 - len(document)%4) % 4
	return document + strings.Repeat(" ", padding)
}

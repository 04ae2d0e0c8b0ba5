package faces

import (
	"fmt"
	"io"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
)

const (
	positionSize, colorSize, indexSize = 12, 8, 4
	quadIndices                        = 6

	maxGLBSize = math.MaxUint32 - 1<<12 // with room for the JSON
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

// WriteGLB streams the faces to w as a binary glTF. Positions are whole numbers of
// voxels, and the node puts them in the world, so they are exact however far out.
func WriteGLB(w io.Writer, r *parts.Reader) error {
	albedo, vertexSize := parts.FindAlbedo(r.Layout()), positionSize
	if albedo != nil {
		vertexSize += colorSize
	}
	m, err := newMesh(r, albedo, ".glb", maxGLBSize/(4*vertexSize+quadIndices*indexSize))
	if err != nil {
		return err
	}
	var linear [256]uint64
	for i := range linear {
		linear[i] = uint64(math.Round(math.MaxUint16 * parts.Linear(uint8(i))))
	}
	err = m.write(w, m.glbStart(vertexSize), func(data []byte, q *quad) []byte {
		c := q.color
		color := linear[c.Component(0)] | linear[c.Component(1)]<<16 | linear[c.Component(2)]<<32 | 257*uint64(c.Component(3))<<48
		for _, corner := range q.corners() {
			for _, index := range corner {
				data = appendFloat32(data, float64(index))
			}
			if albedo != nil {
				data = le.AppendUint64(data, color)
			}
		}
		return data
	})
	out := batcher{w: w, err: err}
	for q := 0; q < m.quads && out.err == nil; q++ {
		for _, triangle := range triangles {
			for _, corner := range triangle {
				out.take(le.AppendUint32(out.data, uint32(4*q+corner)))
			}
		}
	}
	return out.flush()
}

// glbStart returns all of the file up to its first vertex.
func (m *mesh) glbStart(vertexSize int) []byte {
	verticesSize, indicesSize := 4*m.quads*vertexSize, quadIndices*m.quads*indexSize
	var colorAttribute, colorAccessor string
	if m.albedo != nil {
		colorAttribute, colorAccessor = `,"COLOR_0":2`, fmt.Sprintf(colorJSON, 4*m.quads)
	}
	rest, binaryHeader := "}]", []byte(nil) // glTF has no empty meshes or buffers
	if m.quads > 0 {
		rest = fmt.Sprintf(meshJSON, colorAttribute, quadIndices*m.quads, 4*m.quads, m.low[0], m.low[1], m.low[2], m.high[0], m.high[1], m.high[2],
			colorAccessor, verticesSize, vertexSize, indicesSize, verticesSize+indicesSize)
		binaryHeader = append(le.AppendUint32(nil, uint32(verticesSize+indicesSize)), "BIN\x00"...)
	}
	grid := m.Grid()
	document := fmt.Sprintf(documentJSON, grid.Origin[0], grid.Origin[1], grid.Origin[2], grid.VoxelSize, rest)
	document += "   "[:-len(document)&3]

	const version, headersSize = 2, 12 + 8
	data := le.AppendUint32([]byte("glTF"), version)
	data = le.AppendUint32(data, uint32(headersSize+len(document)+len(binaryHeader)+verticesSize+indicesSize))
	data = append(le.AppendUint32(data, uint32(len(document))), "JSON"+document...)
	return append(data, binaryHeader...)
}

// Package faces writes the visible faces of a volume, merged into rectangles, as
// a .glb, .obj or .stl file.
package faces

import (
	"cmp"
	"fmt"
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	maxQuads  = 1 << 27 // about 13 GB as a .stl
	keptQuads = 1 << 22 // from counting them to writing them, in about 100 MB
	batchSize = 1 << 16
)

// side is one of a voxel's six faces.
type side struct {
	axis  uint8
	upper bool // it faces along the axis
}

// axes returns the side's axis and then, in right-handed order, those in its plane.
func (s side) axes() (across, u, v int) {
	return int(s.axis), int(s.axis+1) % 3, int(s.axis+2) % 3
}

// quad is a rectangle of faces with one colour.
type quad struct {
	corner [3]int32 // the least
	color  parts.Color
	side
	width, height uint16 // along u and v, less 1
}

// corners are counter-clockwise, seen from outside.
func (q *quad) corners() [4][3]int32 {
	_, u, v := q.axes()
	corners := [4][3]int32{q.corner, q.corner, q.corner, q.corner}
	right, top := q.corner[u]+int32(q.width)+1, q.corner[v]+int32(q.height)+1
	corners[1][u], corners[2][u], corners[2][v], corners[3][v] = right, right, top, top
	if !q.upper {
		corners[1], corners[3] = corners[3], corners[1]
	}
	return corners
}

// triangles gives a quad's two triangles by their corners.
var triangles = [2][3]int{{0, 1, 2}, {0, 2, 3}}

// mesh is a volume's quads, which have been counted but need not be in memory.
type mesh struct {
	*parts.Reader
	albedo    *parts.Albedo // nil for no colours
	quads     int
	low, high [3]int32 // of their corners
	kept      [][]quad // for the first cubes
}

// newMesh fails if there are more quads than the limit of the type of file.
func newMesh(r *parts.Reader, albedo *parts.Albedo, extension string, limit int) (*mesh, error) {
	m := &mesh{Reader: r, albedo: albedo, low: [3]int32{volume.MaxDim, volume.MaxDim, volume.MaxDim}}
	var voxels int64
	err := parts.Run(r, len(r.Cubes()), m.meshCube, func(c cubeMesh) error {
		if voxels, m.quads = voxels+c.voxels, m.quads+len(c.quads); m.quads > limit {
			return fmt.Errorf("the surface has more than the %d rectangles that a %s can hold: lower the resolution, or write a .vxk or .vdb", limit, extension)
		}
		if m.quads <= keptQuads {
			m.kept = append(m.kept, c.quads)
		}
		for i := range c.quads {
			corners := c.quads[i].corners()
			for a := range 3 {
				m.low[a], m.high[a] = min(m.low[a], corners[0][a]), max(m.high[a], corners[2][a])
			}
		}
		return nil
	})
	return m, cmp.Or(err, r.CheckCount(voxels))
}

// write writes start, and then what record appends for each quad.
func (m *mesh) write(w io.Writer, start []byte, record func(data []byte, q *quad) []byte) error {
	out := batcher{w: w, data: start}
	err := parts.Run(m.Reader, len(m.Cubes()), func(i int) (cubeMesh, error) {
		if i < len(m.kept) {
			return cubeMesh{quads: m.kept[i]}, nil
		}
		return m.meshCube(i)
	}, func(c cubeMesh) error {
		for i := 0; i < len(c.quads) && out.err == nil; i++ {
			out.take(record(out.data, &c.quads[i]))
		}
		return out.err
	})
	return cmp.Or(err, out.flush())
}

// batcher writes its data whenever that has grown enough.
type batcher struct {
	w    io.Writer
	data []byte
	err  error
}

func (b *batcher) take(grown []byte) {
	if b.data = grown; len(grown) >= batchSize {
		b.flush()
	}
}

func (b *batcher) flush() error {
	if b.err == nil {
		_, b.err = b.w.Write(b.data)
	}
	b.data = b.data[:0]
	return b.err
}

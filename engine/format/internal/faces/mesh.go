// Package faces writes the visible faces of a volume, merged into rectangles, as
// a .glb, .obj or .stl file.
package faces

import (
	"fmt"
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	maxQuads  = 1 << 27 // about 13 GB as a .stl
	keptQuads = 1 << 22 // kept in memory between counting and writing: about 100 MB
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

// corners returns the corners of q, counter-clockwise as seen from outside.
func (q *quad) corners() [4][3]int32 {
	_, u, v := q.axes()
	right := q.corner[u] + int32(q.width) + 1
	top := q.corner[v] + int32(q.height) + 1
	corners := [4][3]int32{q.corner, q.corner, q.corner, q.corner}
	corners[1][u] = right
	corners[2][u] = right
	corners[2][v] = top
	corners[3][v] = top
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

// newMesh counts and measures the quads of r. It fails if there are more than limit,
// which is the most that a file with the given extension holds.
func newMesh(r *parts.Reader, albedo *parts.Albedo, extension string, limit int) (*mesh, error) {
	m := &mesh{Reader: r, albedo: albedo, low: [3]int32{volume.MaxDim, volume.MaxDim, volume.MaxDim}}
	var voxels int64
	err := parts.Run(r, len(r.Cubes()), m.meshCube, func(c cubeMesh) error {
		voxels += c.voxels
		m.quads += len(c.quads)
		if m.quads > limit {
			return fmt.Errorf("the surface has more than the %d rectangles that a %s can hold: "+
				"lower the resolution, or write a .vxk or .vdb", limit, extension)
		}
		if m.quads <= keptQuads {
			m.kept = append(m.kept, c.quads)
		}
		m.extendBounds(c.quads)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if err := r.CheckCount(voxels); err != nil {
		return nil, err
	}
	return m, nil
}

func (m *mesh) extendBounds(quads []quad) {
	for i := range quads {
		corners := quads[i].corners()
		for axis := range 3 {
			m.low[axis] = min(m.low[axis], corners[0][axis])
			m.high[axis] = max(m.high[axis], corners[2][axis])
		}
	}
}

// write writes start, and then what record appends for each quad.
func (m *mesh) write(w io.Writer, start []byte, record func(data []byte, q *quad) []byte) error {
	out := batcher{w: w, data: start}
	err := parts.Run(m.Reader, len(m.Cubes()), m.recallCube, func(c cubeMesh) error {
		for i := range c.quads {
			out.data = record(out.data, &c.quads[i])
			if err := out.flushIfFull(); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return out.flush()
}

// recallCube returns the quads of the cube at index, which it finds again unless they were kept.
func (m *mesh) recallCube(index int) (cubeMesh, error) {
	if index < len(m.kept) {
		return cubeMesh{quads: m.kept[index]}, nil
	}
	return m.meshCube(index)
}

// batcher gathers small records in data, so that w gets few and large writes.
type batcher struct {
	w    io.Writer
	data []byte
}

func (b *batcher) flushIfFull() error {
	if len(b.data) < batchSize {
		return nil
	}
	return b.flush()
}

func (b *batcher) flush() error {
	_, err := b.w.Write(b.data)
	b.data = b.data[:0]
	return err
}

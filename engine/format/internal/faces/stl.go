package faces

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// How far, in voxels, rounding to STL's floats may move a corner.
const (
	unnoticedRounding = 1.0 / 64 // without a warning
	maxRounding       = 1.0 / 4  // at all
)

var le = binary.LittleEndian

func appendFloat32(data []byte, value float64) []byte {
	return le.AppendUint32(data, math.Float32bits(float32(value)))
}

// world returns where along an axis the voxel with the given index starts.
func world(grid *volume.Grid, axis int, index int32) float64 {
	// The conversion forbids a fused multiply-add, so that every machine writes the same bytes.
	return grid.Origin[axis] + float64(float64(index)*grid.VoxelSize)
}

// CheckSTL returns an error if STL's floats cannot keep a grid's voxels apart.
func CheckSTL(grid volume.Grid) error {
	if parts.Float32Rounding(grid) > maxRounding {
		return fmt.Errorf("a .stl has 32-bit floats, which cannot hold voxels of size %v around %v: "+
			"write a .glb or .obj, or move the model to the origin",
			grid.VoxelSize, grid.Origin)
	}
	return nil
}

// WriteSTL streams the faces of r to w as a binary STL, which has no colours. It calls
// warn if the format's floats move corners noticeably.
func WriteSTL(w io.Writer, r *parts.Reader, warn func(string)) error {
	m, err := newMesh(r, nil, ".stl", maxQuads)
	if err != nil {
		return err
	}
	grid := r.Grid()
	if rounding := parts.Float32Rounding(grid); rounding > unnoticedRounding {
		warn(fmt.Sprintf("this far from the origin, a .stl's 32-bit floats move corners by up to %.2f voxels: "+
			"a .glb or .obj keeps them exact", rounding))
	}
	title := fmt.Appendf(nil, "%-80s", "Voxkiln")
	start := le.AppendUint32(title, uint32(len(triangles)*m.quads))
	return m.write(w, start, func(data []byte, q *quad) []byte {
		var normal [3]float64
		normal[q.axis] = -1
		if q.upper {
			normal[q.axis] = 1
		}
		corners := q.corners()
		for _, triangle := range triangles {
			for _, component := range normal {
				data = appendFloat32(data, component)
			}
			for _, corner := range triangle {
				for a, index := range corners[corner] {
					data = appendFloat32(data, world(&grid, a, index))
				}
			}
			data = append(data, 0, 0) // no attributes
		}
		return data
	})
}

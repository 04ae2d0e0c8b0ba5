package faces

import (
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
)

// WriteOBJ streams the faces of r to w as quadrilaterals. With an albedo, each vertex
// has its sRGB colour after its position.
func WriteOBJ(w io.Writer, r *parts.Reader) error {
	m, err := newMesh(r, parts.FindAlbedo(r.Layout()), ".obj", maxQuads)
	if err != nil {
		return err
	}
	grid := r.Grid()
	decimals := max(0, 5-int(math.Floor(math.Log10(grid.VoxelSize)))) // a hundred-thousandth of a voxel
	// Every coordinate and every shade is formatted once.
	var positions [3][]string
	for a := range positions {
		for index := range int32(grid.Dims[a] + 1) {
			positions[a] = append(positions[a], field(world(&grid, a, index), decimals))
		}
	}
	var shades [256]string
	for i := range shades {
		shades[i] = field(float64(i)/255, 4)
	}

	var vertices int64
	return m.write(w, []byte("# Voxkiln\no voxels\n"), func(data []byte, q *quad) []byte {
		for _, corner := range q.corners() {
			data = append(data, 'v')
			for a, index := range corner {
				data = append(data, positions[a][index]...)
			}
			if m.albedo != nil {
				for i := range 3 {
					data = append(data, shades[q.color.Component(i)]...)
				}
			}
			data = append(data, '\n')
		}
		data = append(data, 'f')
		for range 4 {
			vertices++
			data = strconv.AppendInt(append(data, ' '), vertices, 10)
		}
		return append(data, '\n')
	})
}

// field returns a space and a number without needless zeros.
func field(value float64, decimals int) string {
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return " " + text
}

package engine

import (
	"iter"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Slicemap is a column of bits for each pixel of a view, and each volume. Pixels count from
// the top left. A depth is a distance along a pixel's ray, in the scene's units.
type Slicemap struct {
	Width, Height, Slices int

	grid   volume.Grid
	plan   slicemap.Plan
	planes []int // where each volume's is in a column
	stride int
	words  []uint32
}

// column returns nil for a pixel outside.
func (m *Slicemap) column(x, y int) []uint32 {
	if x < 0 || y < 0 || x >= m.Width || y >= m.Height {
		return nil
	}
	return m.words[(x+y*m.Width)*m.stride:][:m.stride]
}

// Bits returns a pixel's column in one of [SlicemapOptions.Volumes]: slice i is bit i%32
// of word i/32. It is nil if there is no such volume or pixel.
func (m *Slicemap) Bits(volume, x, y int) []uint32 {
	column := m.column(x, y)
	if column == nil || volume < 0 || volume >= len(m.planes) {
		return nil
	}
	return column[m.planes[volume]:][:m.plan.Words():m.plan.Words()]
}

// Set yields the slices that are set in a column, from near to far.
func (m *Slicemap) Set(volume, x, y int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range m.Bits(volume, x, y) {
			for ; word != 0; word &= word - 1 {
				if !yield(32*i + bits.TrailingZeros32(word)) {
					return
				}
			}
		}
	}
}

// Ray returns where the ray through a pixel's centre has depth 0, and its direction, of unit length.
func (m *Slicemap) Ray(x, y int) (origin, direction geom.Vec3) {
	origin, direction = m.plan.Ray(float64(x)+.5, float64(y)+.5)
	return m.grid.Origin.Add(origin.Mul(m.grid.VoxelSize)), direction
}

// Depth returns where a slice of a pixel starts, and so where the one before it ends. A
// pixel outside takes the slices of the nearest.
func (m *Slicemap) Depth(x, y, slice int) float64 {
	column := m.column(min(max(x, 0), m.Width-1), min(max(y, 0), m.Height-1))
	return m.plan.SliceStart(column, float64(slice)) * m.grid.VoxelSize
}

// Thickness returns the summed length of the slices that are set in a column.
func (m *Slicemap) Thickness(volume, x, y int) (length float64) {
	for slice := range m.Set(volume, x, y) {
		length += m.Depth(x, y, slice+1) - m.Depth(x, y, slice)
	}
	return length
}

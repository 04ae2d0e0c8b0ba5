package engine

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Slicemap has a column of bits for each pixel of a view, in each of its volumes. Pixels
// count from the top left. A depth is a distance along a pixel's ray, in the scene's units.
type Slicemap struct {
	Width, Height int // in pixels
	Slices        int // in each column

	grid        volume.Grid
	plan        slicemap.Plan
	words       []uint32
	columnWords int   // of one pixel
	firstWords  []int // where each volume's bits start among those
}

// column returns nil for a pixel outside the map.
func (m *Slicemap) column(x, y int) []uint32 {
	if x < 0 || y < 0 || x >= m.Width || y >= m.Height {
		return nil
	}
	start := (x + y*m.Width) * m.columnWords
	return m.words[start : start+m.columnWords]
}

// Bits returns the column of the pixel at x and y, where volume is an index into
// [SlicemapOptions.Volumes]. Slice i is bit i%32 of word i/32. It returns nil if there is
// no such volume or pixel.
func (m *Slicemap) Bits(volume, x, y int) []uint32 {
	column := m.column(x, y)
	if column == nil || volume < 0 || volume >= len(m.firstWords) {
		return nil
	}
	start := m.firstWords[volume]
	return slices.Clip(column[start : start+m.plan.Words()])
}

// Set yields the slices that are set in [Slicemap.Bits] of volume, x and y, from near to far.
func (m *Slicemap) Set(volume, x, y int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range m.Bits(volume, x, y) {
			for word != 0 {
				if !yield(32*i + bits.TrailingZeros32(word)) {
					return
				}
				word &= word - 1 // clears the lowest bit
			}
		}
	}
}

// Ray returns the ray through the centre of the pixel at x and y. origin is its point at
// depth 0, and direction has unit length.
func (m *Slicemap) Ray(x, y int) (origin, direction geom.Vec3) {
	inVoxels, direction := m.plan.Ray(float64(x)+.5, float64(y)+.5)
	return m.grid.Origin.Add(inVoxels.Mul(m.grid.VoxelSize)), direction
}

// Depth returns where slice starts for the pixel at x and y, which is also where the slice
// before it ends. A pixel outside the map takes the slices of the nearest one inside.
func (m *Slicemap) Depth(x, y, slice int) float64 {
	x = min(max(x, 0), m.Width-1)
	y = min(max(y, 0), m.Height-1)
	return m.plan.SliceStart(m.column(x, y), float64(slice)) * m.grid.VoxelSize
}

// Thickness returns the summed length of the slices that [Slicemap.Set] yields for volume,
// x and y.
func (m *Slicemap) Thickness(volume, x, y int) (length float64) {
	for slice := range m.Set(volume, x, y) {
		length += m.Depth(x, y, slice+1) - m.Depth(x, y, slice)
	}
	return length
}

package parts

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// Float32Rounding returns how far, in voxels, a point of the grid may move along
// an axis when it is stored as 32-bit floats.
func Float32Rounding(grid volume.Grid) float64 {
	bounds := grid.Bounds()
	farthest := 0.0
	for a := range 3 {
		farthest = max(farthest, math.Abs(bounds.Min[a]), math.Abs(bounds.Max[a]))
	}
	if farthest > math.MaxFloat32 {
		return math.Inf(1)
	}
	return max(farthest*0x1p-24, math.SmallestNonzeroFloat32) / grid.VoxelSize
}

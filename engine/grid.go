package engine

import (
	"cmp"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// slack is how near to a whole number of voxels an extent counts as that number.
const slack = 1.0 / 512

// fitGrid returns the grid that valid options ask for, around a scene's bounds.
func (o Options) fitGrid(bounds geom.Box) (volume.Grid, error) {
	if o.hasBounds() {
		bounds = o.Bounds
	}
	size := bounds.Size()
	grid := volume.Grid{Origin: bounds.Min, VoxelSize: o.VoxelSize, Dims: o.Dims}
	switch {
	case o.Dims != [3]int{}:
		for a := range 3 {
			grid.VoxelSize = max(grid.VoxelSize, size[a]/float64(o.Dims[a]))
		}
		for a := 0; a < 3 && !o.hasBounds(); a++ {
			grid.Origin[a] -= (float64(o.Dims[a])*grid.VoxelSize - size[a]) / 2
		}
	case o.VoxelSize == 0:
		grid.VoxelSize = max(size[0], size[1], size[2]) / float64(cmp.Or(o.Resolution, DefaultResolution))
	case !o.hasBounds():
		for a := range 3 {
			grid.Origin[a] = math.Floor(bounds.Min[a]/o.VoxelSize+slack) * o.VoxelSize
		}
	}
	if grid.VoxelSize == 0 {
		return grid, fmt.Errorf("the whole scene lies at the point %v: give a voxel size or bounds", bounds.Min)
	}
	for a := 0; a < 3 && o.Dims == [3]int{}; a++ {
		voxels := math.Ceil((bounds.Max[a]-grid.Origin[a])/grid.VoxelSize - slack)
		if !(voxels <= volume.MaxDim) {
			return grid, fmt.Errorf("voxels of size %g make the grid %.0f long on %c, and the limit is %d: use larger voxels or smaller bounds", grid.VoxelSize, voxels, "xyz"[a], volume.MaxDim)
		}
		grid.Dims[a] = int(max(1, voxels))
	}
	return grid, grid.Validate()
}

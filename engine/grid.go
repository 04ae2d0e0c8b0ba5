package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// slack is how near to a whole number of voxels an extent counts as that number.
const slack = 1.0 / 512

// fitGrid returns the grid that valid options ask for, around a scene's bounds.
func (o Options) fitGrid(bounds geom.Box) (volume.Grid, error) {
	if o.hasGrid() {
		return o.Grid, nil
	}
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

func (o Options) hasGrid() bool     { return o.Grid != volume.Grid{} }
func (o Options) hasBounds() bool   { return o.Bounds != geom.Box{} }
func (o Options) needsBounds() bool { return !o.hasGrid() && !o.hasBounds() }

// onGrid returns the options with a grid in place of what sized it.
func (o Options) onGrid(grid volume.Grid) Options {
	o.Grid, o.Resolution, o.VoxelSize, o.Dims, o.Bounds = grid, 0, 0, [3]int{}, geom.Box{}
	return o
}

func (o Options) validateGrid() error {
	hasDims := o.Dims != [3]int{}
	switch {
	case o.hasGrid() && (o.Resolution != 0 || o.VoxelSize != 0 || hasDims || o.hasBounds()):
		return invalid("a grid leaves nothing to a resolution, a voxel size, dimensions or bounds: give one or the other")
	case o.hasGrid() && o.Grid.Validate() != nil:
		return invalid("%v", o.Grid.Validate())
	case o.Resolution != 0 && (o.VoxelSize != 0 || hasDims) || o.VoxelSize != 0 && hasDims:
		return invalid("give only one of a resolution, a voxel size and dimensions")
	case o.Resolution < 0 || o.Resolution > volume.MaxDim:
		return invalid("the resolution is %d: use 1 to %d", o.Resolution, volume.MaxDim)
	case !(o.VoxelSize >= 0) || math.IsInf(o.VoxelSize, 0):
		return invalid("the voxel size is %v: use a positive number", o.VoxelSize)
	case hasDims && (slices.Min(o.Dims[:]) < 1 || slices.Max(o.Dims[:]) > volume.MaxDim):
		return invalid("the dimensions are %v: use 1 to %d on each side", o.Dims, volume.MaxDim)
	case o.hasBounds() && (!o.Bounds.Size().IsFinite() || o.Bounds.IsEmpty() || o.Bounds.Min == o.Bounds.Max):
		return invalid("the bounds run from %v to %v: give the least corner first, and a larger one second", o.Bounds.Min, o.Bounds.Max)
	}
	return nil
}

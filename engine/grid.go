package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	// slack is how near to a whole number of voxels an extent counts as that number.
	slack = 1.0 / 512

	// mostFrames stops a frame rate that is a mistake.
	mostFrames = 1 << 20
)

func (o Options) hasGrid() bool   { return o.Grid != volume.Grid{} }
func (o Options) hasBounds() bool { return o.Bounds != geom.Box{} }
func (o Options) hasDims() bool   { return o.Dims != [3]int{} }

// onGrid returns the options with grid in place of the fields that size one.
func (o Options) onGrid(grid volume.Grid) Options {
	o.Grid = grid
	o.Resolution = 0
	o.VoxelSize = 0
	o.Dims = [3]int{}
	o.Bounds = geom.Box{}
	return o
}

// countFrames returns how many frames the animation has at the options' rate, or 1 without a rate.
func (o Options) countFrames() (int, error) {
	if o.FPS == 0 {
		return 1, nil
	}
	// A duration in float32 may fall just short of its last frame.
	frames := math.Floor(o.Animation.Duration()*o.FPS*(1+1e-6)) + 1
	if !(frames <= mostFrames) {
		return 0, invalid("%g frames a second make %.0f frames, and the limit is %d", o.FPS, frames, mostFrames)
	}
	return int(frames), nil
}

// gridAround returns the grid that valid options without a Grid ask for, around bounds.
func (o Options) gridAround(bounds geom.Box) (volume.Grid, error) {
	grid := volume.Grid{Origin: bounds.Min, VoxelSize: o.voxelSizeFor(bounds.Size()), Dims: o.Dims}
	if grid.VoxelSize == 0 {
		return grid, fmt.Errorf("the whole scene lies at the point %v: give a voxel size or bounds", bounds.Min)
	}
	for axis := range 3 {
		switch {
		case o.hasBounds(): // the grid starts at their corner
		case o.hasDims():
			spare := float64(o.Dims[axis])*grid.VoxelSize - bounds.Size()[axis]
			grid.Origin[axis] -= spare / 2
		case o.VoxelSize != 0:
			grid.Origin[axis] = math.Floor(bounds.Min[axis]/o.VoxelSize+slack) * o.VoxelSize
		}
		if o.hasDims() {
			continue
		}
		voxels := math.Ceil((bounds.Max[axis]-grid.Origin[axis])/grid.VoxelSize - slack)
		if !(voxels <= volume.MaxDim) {
			return grid, fmt.Errorf("voxels of size %g make the grid %.0f long on %c, and the limit is %d: "+
				"use larger voxels or smaller bounds", grid.VoxelSize, voxels, "xyz"[axis], volume.MaxDim)
		}
		grid.Dims[axis] = int(max(1, voxels))
	}
	return grid, grid.Validate()
}

// voxelSizeFor returns the size of the voxels for a scene of the given extent.
func (o Options) voxelSizeFor(extent geom.Vec3) float64 {
	if o.VoxelSize != 0 {
		return o.VoxelSize
	}
	if o.hasDims() {
		return max(extent[0]/float64(o.Dims[0]), extent[1]/float64(o.Dims[1]), extent[2]/float64(o.Dims[2]))
	}
	return max(extent[0], extent[1], extent[2]) / float64(cmp.Or(o.Resolution, DefaultResolution))
}

func (o Options) validateGrid() error {
	sizes := 0
	for _, isSet := range []bool{o.Resolution != 0, o.VoxelSize != 0, o.hasDims()} {
		if isSet {
			sizes++
		}
	}
	boundsHoldNothing := !o.Bounds.Size().IsFinite() || o.Bounds.IsEmpty() || o.Bounds.Min == o.Bounds.Max
	switch {
	case o.hasGrid() && (sizes > 0 || o.hasBounds()):
		return invalid("a grid leaves nothing to a resolution, a voxel size, dimensions or bounds: give one or the other")
	case o.hasGrid() && o.Grid.Validate() != nil:
		return invalid("%v", o.Grid.Validate())
	case sizes > 1:
		return invalid("give only one of a resolution, a voxel size and dimensions")
	case o.Resolution < 0 || o.Resolution > volume.MaxDim:
		return invalid("the resolution is %d: use 1 to %d", o.Resolution, volume.MaxDim)
	case !(o.VoxelSize >= 0) || math.IsInf(o.VoxelSize, 0):
		return invalid("the voxel size is %v: use a positive number", o.VoxelSize)
	case o.hasDims() && (slices.Min(o.Dims[:]) < 1 || slices.Max(o.Dims[:]) > volume.MaxDim):
		return invalid("the dimensions are %v: use 1 to %d on each side", o.Dims, volume.MaxDim)
	case o.hasBounds() && boundsHoldNothing:
		return invalid("the bounds run from %v to %v: give the least corner first, and a larger one second",
			o.Bounds.Min, o.Bounds.Max)
	}
	return nil
}

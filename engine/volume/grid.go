package volume

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// MaxDim is the most voxels that a grid can have on one side.
const MaxDim = 1 << 16

// Grid places voxels in the world. Voxel c is the cube from
// Origin + c·VoxelSize to one voxel further, on the scene's own axes.
type Grid struct {
	Origin    geom.Vec3 // the least corner of voxel (0, 0, 0), in the world
	VoxelSize float64   // the side of a voxel, in the world's units; above 0
	Dims      [3]int    // the number of voxels along x, y and z, each from 1 to MaxDim
}

// Validate returns an error unless g has a finite origin, a positive voxel size
// and 1 to [MaxDim] voxels on each side.
func (g Grid) Validate() error {
	if !g.Origin.IsFinite() {
		return fmt.Errorf("the grid's origin %v is not finite", g.Origin)
	}
	isPositive := g.VoxelSize > 0 // false for NaN too
	if !isPositive || math.IsInf(g.VoxelSize, 0) || math.IsInf(1/g.VoxelSize, 0) {
		return fmt.Errorf("the voxel size is %v: it must be a positive number", g.VoxelSize)
	}
	for _, dim := range g.Dims {
		if dim < 1 || dim > MaxDim {
			return fmt.Errorf("the grid is %dx%dx%d: each side must have 1 to %d voxels",
				g.Dims[0], g.Dims[1], g.Dims[2], MaxDim)
		}
	}
	return nil
}

// Contains reports whether c is one of the grid's voxels.
func (g Grid) Contains(c Coord) bool {
	// As a uint, a negative index is too large.
	return uint(c[0]) < uint(g.Dims[0]) && uint(c[1]) < uint(g.Dims[1]) && uint(c[2]) < uint(g.Dims[2])
}

// Bounds returns the part of the world that the grid covers.
func (g Grid) Bounds() geom.Box {
	size := geom.Vec3{float64(g.Dims[0]), float64(g.Dims[1]), float64(g.Dims[2])}
	return geom.Box{Min: g.Origin, Max: g.Origin.Add(size.Mul(g.VoxelSize))}
}

// Center returns the middle of voxel c in the world.
func (g Grid) Center(c Coord) geom.Vec3 {
	middle := geom.Vec3{float64(c[0]) + .5, float64(c[1]) + .5, float64(c[2]) + .5}
	return g.Origin.Add(middle.Mul(g.VoxelSize))
}

// Local returns p, a point of the world, in voxels from the grid's origin. Rounded down,
// that is the index of the voxel that holds p.
func (g Grid) Local(p geom.Vec3) geom.Vec3 {
	p = p.Sub(g.Origin)
	return geom.Vec3{p[0] / g.VoxelSize, p[1] / g.VoxelSize, p[2] / g.VoxelSize}
}

// Span returns the least and the greatest of the grid's voxels that hold a point of box,
// which is in the world. If none does, meets is false and first and last are zero.
func (g Grid) Span(box geom.Box) (first, last Coord, meets bool) {
	low := g.Local(box.Min)
	high := g.Local(box.Max)
	for axis := range 3 {
		overlaps := low[axis] <= high[axis] && high[axis] >= 0 && low[axis] < float64(g.Dims[axis])
		if !overlaps {
			return Coord{}, Coord{}, false
		}
		first[axis] = int(max(low[axis], 0))
		last[axis] = int(min(high[axis], float64(g.Dims[axis]-1)))
	}
	return first, last, true
}

// Coarser returns the smallest grid with g's origin that covers g, with voxels that are
// factor times as wide. The factor is at least 1.
func (g Grid) Coarser(factor int) Grid {
	g.VoxelSize *= float64(factor)
	for axis := range 3 {
		g.Dims[axis] = (g.Dims[axis] + factor - 1) / factor
	}
	return g
}

package volume

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// MaxDim is the most voxels that a grid can have on one side.
const MaxDim = 1 << 16

// Coord is a voxel's index along x, y and z.
type Coord [3]int

// Grid places voxels in the world. Voxel c is the cube from
// Origin + c·VoxelSize to one voxel further, on the scene's own axes.
type Grid struct {
	Origin    geom.Vec3
	VoxelSize float64
	Dims      [3]int
}

// Validate returns an error unless g has a finite origin, a positive voxel size
// and 1 to [MaxDim] voxels on each side.
func (g Grid) Validate() error {
	if !g.Origin.IsFinite() {
		return fmt.Errorf("the grid's origin %v is not finite", g.Origin)
	}
	if !(g.VoxelSize > 0) || math.IsInf(g.VoxelSize, 0) || math.IsInf(1/g.VoxelSize, 0) {
		return fmt.Errorf("the voxel size is %v: it must be a positive number", g.VoxelSize)
	}
	for _, dim := range g.Dims {
		if dim < 1 || dim > MaxDim {
			return fmt.Errorf("the grid is %dx%dx%d: each side must have 1 to %d voxels", g.Dims[0], g.Dims[1], g.Dims[2], MaxDim)
		}
	}
	return nil
}

// Contains reports whether c is one of the grid's voxels.
func (g Grid) Contains(c Coord) bool {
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

// Local returns a point of the world in voxels from the origin.
func (g Grid) Local(p geom.Vec3) geom.Vec3 {
	p = p.Sub(g.Origin)
	return geom.Vec3{p[0] / g.VoxelSize, p[1] / g.VoxelSize, p[2] / g.VoxelSize}
}

// Span returns the first and the last of the grid's voxels that hold a point of
// a box in the world, and whether any does.
func (g Grid) Span(box geom.Box) (first, last Coord, meets bool) {
	low, high := g.Local(box.Min), g.Local(box.Max)
	for a := range 3 {
		if !(low[a] <= high[a] && high[a] >= 0 && low[a] < float64(g.Dims[a])) {
			return Coord{}, Coord{}, false
		}
		first[a], last[a] = int(max(low[a], 0)), int(min(high[a], float64(g.Dims[a]-1)))
	}
	return first, last, true
}

// Coarser returns the grid that covers g with voxels so many times as wide.
func (g Grid) Coarser(factor int) Grid {
	g.VoxelSize *= float64(factor)
	for a := range 3 {
		g.Dims[a] = (g.Dims[a] + factor - 1) / factor
	}
	return g
}

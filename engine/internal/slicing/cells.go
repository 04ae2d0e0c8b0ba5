package slicing

import (
	"maps"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// MostCells bounds the work of one frame: a cube of 2,048 voxels.
const MostCells = 4096

// cellCorner returns the first voxel of the cell that holds a voxel.
func cellCorner(voxel volume.Coord) volume.Coord {
	for axis := range voxel {
		voxel[axis] -= voxel[axis] % spirv.CellSize
	}
	return voxel
}

// Cells returns the part of window in each cell that an instance of placed may reach. It returns
// false if there are more than [MostCells] of them.
func Cells(placed []pose.Placed, window pass.Window) ([]pass.Window, bool) {
	reached := map[volume.Coord]bool{}
	for i := range placed {
		reach := reachOf(&placed[i], window)
		first := cellCorner(reach.First)
		for z := first[2]; z <= reach.Last[2]; z += spirv.CellSize {
			for y := first[1]; y <= reach.Last[1]; y += spirv.CellSize {
				for x := first[0]; x <= reach.Last[0]; x += spirv.CellSize {
					reached[volume.Coord{x, y, z}] = true
					if len(reached) > MostCells {
						return nil, false
					}
				}
			}
		}
	}

	var cells []pass.Window
	for _, corner := range slices.SortedFunc(maps.Keys(reached), volume.Coord.Compare) {
		cell, _ := window.Intersect(corner, spirv.CellSize)
		cells = append(cells, cell)
	}
	return cells, true
}

// reachOf returns the voxels that an instance may reach, clamped to window.
func reachOf(instance *pose.Placed, window pass.Window) (reach pass.Window) {
	const spare = 1 // voxel, for rounding
	for axis := range 3 {
		clamp := func(voxel float64) int {
			return int(min(max(voxel, float64(window.First[axis])), float64(window.Last[axis])))
		}
		reach.First[axis] = clamp(math.Floor(instance.Reach.Min[axis]/spirv.Lattice) - spare)
		reach.Last[axis] = clamp(math.Floor(instance.Reach.Max[axis]/spirv.Lattice) + spare)
	}
	return reach
}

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

func cornerOf(voxel volume.Coord) volume.Coord {
	for a := range voxel {
		voxel[a] -= voxel[a] % spirv.CellSize
	}
	return voxel
}

// Cells returns the window's part of each cell that an instance may reach, or false
// if there are more than [MostCells].
func Cells(placed []pose.Placed, window pass.Window) ([]pass.Window, bool) {
	reached := map[volume.Coord]bool{}
	for i := range placed {
		var first, last volume.Coord
		for a := range 3 {
			// With a voxel to spare for rounding.
			low, high := math.Floor(placed[i].Reach.Min[a]/spirv.Lattice)-1, math.Floor(placed[i].Reach.Max[a]/spirv.Lattice)+1
			first[a] = int(min(max(low, float64(window.First[a])), float64(window.Last[a])))
			last[a] = int(min(max(high, float64(window.First[a])), float64(window.Last[a])))
		}
		first = cornerOf(first)
		for z := first[2]; z <= last[2]; z += spirv.CellSize {
			for y := first[1]; y <= last[1]; y += spirv.CellSize {
				for x := first[0]; x <= last[0]; x += spirv.CellSize {
					if reached[volume.Coord{x, y, z}] = true; len(reached) > MostCells {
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

package vox

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// gridKey is the attribute of the root node that holds the grid, for which the
// format has no place of its own. Other readers skip it.
const gridKey = "voxkiln_grid"

// gridBox returns where a grid is put in MagicaVoxel's world, on the scene's
// axes: on the ground, around the middle.
func gridBox(dims [3]int) box {
	low := volume.Coord{-(dims[0] / 2), 0, -(dims[2] / 2)}
	return box{low, volume.Coord{low[0] + dims[0], low[1] + dims[1], low[2] + dims[2]}}
}

func formatGrid(g volume.Grid) string {
	return fmt.Sprint(g.Origin[0], g.Origin[1], g.Origin[2], g.VoxelSize, g.Dims[0], g.Dims[1], g.Dims[2])
}

func parseGrid(text string) (g volume.Grid, err error) {
	_, err = fmt.Sscan(text,
		&g.Origin[0], &g.Origin[1], &g.Origin[2], &g.VoxelSize, &g.Dims[0], &g.Dims[1], &g.Dims[2])
	if err != nil || g.Validate() != nil {
		return g, damaged(fmt.Sprintf("the attribute %s is %.80q, which is no grid", gridKey, text))
	}
	return g, nil
}

// fitGrid returns a grid that covers the models, and its place in the world. The
// grid that the file states, if any, grows on its own lattice where it must.
func fitGrid(stated string, models box) (volume.Grid, box, error) {
	grid := volume.Grid{VoxelSize: 1}
	var anchor volume.Coord // where the grid's origin is in the world
	covered := models
	if stated != "" {
		var err error
		grid, err = parseGrid(stated)
		if err != nil {
			return grid, box{}, err
		}
		statedBox := gridBox(grid.Dims)
		anchor = statedBox.low
		covered = models.union(statedBox)
	}
	for a := range 3 {
		grid.Origin[a] += float64(covered.low[a]-anchor[a]) * grid.VoxelSize
		grid.Dims[a] = covered.high[a] - covered.low[a]
		if grid.Dims[a] > volume.MaxDim {
			return grid, box{}, fmt.Errorf("the models span %d voxels, above the limit of %d: "+
				"move them closer together", grid.Dims[a], volume.MaxDim)
		}
	}
	return grid, covered, nil
}

// Package binvox writes and reads Patrick Min's .binvox: a text header, and then a
// cube of voxels as runs, in which y changes fastest and x slowest.
package binvox

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/dense"
	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	runSize   = 2 // bytes: a value and a length
	maxRun    = math.MaxUint8
	maxSide   = 4096 // at which an empty cube takes 514 MiB
	batchSize = 1 << 16
)

// axes lists the axes from the slowest to change in a file to the fastest.
var axes = [3]int{0, 2, 1}

// Check returns an error if a grid is too large for [Write].
func Check(grid volume.Grid) error {
	side := slices.Max(grid.Dims[:])
	if side > maxSide {
		return fmt.Errorf("a .binvox is a dense cube, and %d voxels a side are above its limit of %d: "+
			"write a .vxk, .vdb or .npz, which are sparse", side, maxSide)
	}
	if math.IsInf(float64(side)*grid.VoxelSize, 0) {
		return fmt.Errorf("a .binvox cannot hold %d voxels of size %v: scale the model down", side, grid.VoxelSize)
	}
	return nil
}

// Write streams the voxels of r to w, with the grid padded to a cube on the far sides.
func Write(w io.Writer, r *parts.Reader) error {
	grid := r.Grid()
	side := slices.Max(grid.Dims[:])
	batch := fmt.Appendf(nil, "#binvox 1\ndim %d %[1]d %[1]d\ntranslate %v %v %v\nscale %v\ndata\n",
		side, grid.Origin[0], grid.Origin[1], grid.Origin[2], float64(side)*grid.VoxelSize)
	cube := dense.Array{Dims: [3]int{side, side, side}, Axes: axes}
	err := cube.Runs(r, func(set bool, length int64) error {
		var value byte
		if set {
			value = 1
		}
		for ; length > 0; length -= maxRun {
			batch = append(batch, value, byte(min(length, maxRun)))
			if len(batch) < batchSize {
				continue
			}
			if _, err := w.Write(batch); err != nil {
				return err
			}
			batch = batch[:0]
		}
		return nil
	})
	if err != nil {
		return err
	}
	_, err = w.Write(batch)
	return err
}

package vox

import (
	"fmt"
	"io"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	// MagicaVoxel's world is this many voxels wide and deep, and this many high.
	worldSide, worldHeight = 2000, 1000

	maxFileSize = math.MaxInt32 // sizes are stored as int32
)

// Write streams one volume, or the frames of an animation, to w. They have the
// same grid and channels. The bytes depend on their voxels alone.
func Write(w io.Writer, frames []*parts.Reader, warn func(string)) error {
	var voxels int64
	for _, frame := range frames {
		if voxels += frame.Count(); voxels > maxFileSize/voxelBytes {
			return tooLarge(voxels)
		}
	}
	grid := frames[0].Grid()
	plan := newPlan(frames)
	colors, err := chooseColors(frames)
	if err != nil {
		return err
	}
	trailer := plan.trailer(colors.Colors)
	size := int64(plan.fullModels*modelHeaderSize+len(trailer)) + voxels*voxelBytes
	if size > maxFileSize {
		return tooLarge(voxels)
	}
	if dims := grid.Dims; max(dims[0], dims[2]) > worldSide || dims[1] > worldHeight {
		warn(fmt.Sprintf("the grid is %dx%dx%d, and MagicaVoxel shows at most %dx%dx%d: the file holds every voxel, but lower the resolution to see them all there",
			dims[0], dims[1], dims[2], worldSide, worldHeight, worldSide))
	}

	write := func(e encoder) error {
		_, err := w.Write(e)
		return err
	}
	start := encoder(magic)
	if len(frames) == 1 {
		start.ints(version)
	} else {
		start.ints(animatedVersion)
	}
	start.header("MAIN", 0, int(size))
	if err := write(start); err != nil {
		return err
	}
	for _, frame := range frames {
		if err := parts.Map(frame, frame.SmallCubes(), colors.encodeModel, write); err != nil {
			return err
		}
	}
	return write(trailer)
}

func tooLarge(voxels int64) error {
	return fmt.Errorf("%d voxels do not fit in the 2 GiB that a .vox can hold: lower the resolution, or write a .vxk or .vdb", voxels)
}

func (c colors) encodeModel(cube volume.Cube, part *volume.Volume) encoder {
	t, index := tileOf(cube, part.Grid()), c.indexer()
	e := make(encoder, 0, modelHeaderSize+voxelBytes*part.Count())
	e.modelHeader(t.size(), int(part.Count()))
	parts.Bricks(part, func(brick volume.Block, rows []byte, stride int) {
		for mask := brick.Mask; mask != 0; mask &= mask - 1 {
			x, y, z := parts.FirstVoxel(brick.Min, mask)
			e, rows = append(e, byte(x), byte(t.high[2]-1-z), byte(y), index(rows)), rows[stride:]
		}
	})
	return e
}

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
	worldSide   = 2000
	worldHeight = 1000

	maxFileSize = math.MaxInt32 // sizes are stored as int32
)

// Write streams frames, which is one volume or an animation, to w. All frames must have
// the same grid and channels. The bytes depend on their voxels alone. Write calls warn
// if MagicaVoxel cannot show all of the grid.
func Write(w io.Writer, frames []*parts.Reader, warn func(string)) error {
	var voxels int64
	for _, frame := range frames {
		voxels += frame.Count()
		if voxels > maxFileSize/voxelBytes {
			return tooLarge(voxels)
		}
	}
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
	warnIfBeyondWorld(frames[0].Grid().Dims, warn)

	write := func(e encoder) error {
		_, err := w.Write(e)
		return err
	}
	if err := write(fileHeader(len(frames), int(size))); err != nil {
		return err
	}
	for _, frame := range frames {
		if err := parts.Map(frame, frame.SmallCubes(), colors.encodeModel, write); err != nil {
			return err
		}
	}
	return write(trailer)
}

func warnIfBeyondWorld(dims [3]int, warn func(string)) {
	if max(dims[0], dims[2]) > worldSide || dims[1] > worldHeight {
		warn(fmt.Sprintf("the grid is %dx%dx%d, and MagicaVoxel shows at most %dx%dx%d: "+
			"the file holds every voxel, but lower the resolution to see them all there",
			dims[0], dims[1], dims[2], worldSide, worldHeight, worldSide))
	}
}

// fileHeader returns the start of a file whose chunks take size bytes.
func fileHeader(frames, size int) encoder {
	e := encoder(magic)
	if frames == 1 {
		e.ints(version)
	} else {
		e.ints(animatedVersion)
	}
	e.header("MAIN", 0, size)
	return e
}

func tooLarge(voxels int64) error {
	return fmt.Errorf("%d voxels do not fit in the 2 GiB that a .vox can hold: "+
		"lower the resolution, or write a .vxk or .vdb", voxels)
}

func (c colors) encodeModel(cube volume.Cube, part *volume.Volume) encoder {
	t := tileOf(cube, part.Grid())
	index := c.indexer()
	e := make(encoder, 0, modelHeaderSize+voxelBytes*part.Count())
	e.modelHeader(t.size(), int(part.Count()))
	parts.Bricks(part, func(brick volume.Block, rows []byte, stride int) {
		for mask := brick.Mask; mask != 0; mask &= mask - 1 { // each set bit, from the lowest
			x, y, z := parts.FirstVoxel(brick.Min, mask)
			// A model is 256 voxels wide, so a coordinate's low byte is its place in the model.
			e = append(e, byte(x), byte(t.high[2]-1-z), byte(y), index(rows))
			rows = rows[stride:]
		}
	})
	return e
}

package dense

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Collect returns the volume whose runs read gives to a collector. The grid has the
// array's dimensions. If its blocks could come near the limit, read is called once more
// before, to count them.
func (a Array) Collect(grid volume.Grid, limit unpack.Limit, read func(*Collector) error) (*volume.Volume, error) {
	across := a.slabBricks()
	slabBytes := int64(across[0]) * int64(across[1]) * int64(across[2]) * maskBytes
	err := limit.CheckHeld("a slab of it", slabBytes)
	if err != nil {
		return nil, err
	}
	var builder volume.Builder
	if !limit.HasRoomToGrow(a.bricks() * unpack.BlockBytes) {
		var blocks int64
		err := a.collect(read, func(volume.Block) { blocks++ })
		if err != nil {
			return nil, err
		}
		err = limit.CheckHeld("it", blocks*unpack.BlockBytes)
		if err != nil {
			return nil, err
		}
		builder.Grow(int(blocks), 0)
	}
	err = a.collect(read, func(block volume.Block) { builder.Add(block) })
	if err != nil {
		return nil, err
	}
	return builder.Volume(grid)
}

func (a Array) collect(read func(*Collector) error, add func(volume.Block)) error {
	c := a.newCollector(add)
	err := read(c)
	if err != nil {
		return err
	}
	c.flush()
	return nil
}

func (a Array) bricks() int64 {
	return int64(bricksIn(a.Dims[0])) * int64(bricksIn(a.Dims[1])) * int64(bricksIn(a.Dims[2]))
}

func bricksIn(voxels int) int { return (voxels + volume.BrickSize - 1) / volume.BrickSize }

package dense

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Collect returns the volume whose runs read gives to a collector. grid must have the
// array's dimensions. If the blocks come near limit, read is called a second time.
func (a Array) Collect(
	grid volume.Grid, limit unpack.Limit, read func(*Collector) error,
) (*volume.Volume, error) {
	across := a.slabBricks()
	slabBytes := int64(across[0]) * int64(across[1]) * int64(across[2]) * maskBytes
	err := limit.CheckHeld("a slab of it", slabBytes)
	if err != nil {
		return nil, err
	}

	var builder volume.Builder
	var blocks int64
	err = a.collect(read, func(block volume.Block) {
		blocks++
		if limit.HasRoomToGrow(blocks * unpack.BlockBytes) {
			builder.Add(block)
		}
	})
	if err != nil {
		return nil, err
	}
	if limit.HasRoomToGrow(blocks * unpack.BlockBytes) {
		return builder.Volume(grid)
	}

	// The later blocks were only counted. If all fit, read them into a slice of their size.
	err = limit.CheckHeld("it", blocks*unpack.BlockBytes)
	if err != nil {
		return nil, err
	}
	builder = volume.Builder{}
	builder.Grow(int(blocks), 0)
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

func bricksIn(voxels int) int { return (voxels + volume.BrickSize - 1) / volume.BrickSize }

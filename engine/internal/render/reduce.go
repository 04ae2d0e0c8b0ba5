package render

import (
	"context"
	"errors"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// blockBytes is about what a block takes on the device: its cell, its link, and its
// share of the nodes above.
const blockBytes = 16

// Reduce returns the finest level of detail of source that takes at most maxBytes on the device.
// In the host's memory it holds no more than that level and one part of the source.
func Reduce(ctx context.Context, source volume.Source, maxBytes int64) (*volume.Volume, error) {
	for factor := 1; factor <= volume.PartSize; factor *= 2 {
		v, err := coarsened(ctx, source, factor, maxBytes)
		if err != nil {
			return nil, err
		}
		if v != nil {
			return v, nil
		}
	}
	return nil, errors.Join(pass.ErrOverLimit, errors.New("not even a coarse level of the volume fits"))
}

// coarsened returns source with voxels that are factor times as large, or nil if that takes more
// than maxBytes.
func coarsened(ctx context.Context, source volume.Source, factor int, maxBytes int64) (*volume.Volume, error) {
	b := volume.Builder{Layout: source.Layout()}
	var bytes int64
	for _, cube := range source.Cubes() {
		part, err := coarsenedPart(source, cube, factor)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		for _, rows := range part.BlockRows() {
			bytes += int64(blockBytes + len(rows))
		}
		if bytes > maxBytes {
			return nil, nil
		}
		b.AddVolume(part)
	}
	return b.Volume(source.Grid().Coarser(factor))
}

func coarsenedPart(source volume.Source, cube volume.Cube, factor int) (*volume.Volume, error) {
	part, err := source.Part(cube)
	if err != nil {
		return nil, err
	}
	if factor == 1 {
		return part, nil
	}
	return part.Coarsen(factor)
}

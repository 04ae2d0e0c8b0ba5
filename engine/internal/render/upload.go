package render

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/bits"
	"sync"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// blockBytes is about what a block takes on the device: its cell, its link, and its
// share of the nodes above.
const blockBytes = 16

// Reduce returns the finest level of detail of a source that takes at most so many
// bytes on the device. It holds no more than that, and a part, in memory.
func Reduce(ctx context.Context, source volume.Source, bytes int64) (*volume.Volume, error) {
	for factor := 1; factor <= volume.PartSize; factor *= 2 {
		if v, err := coarsened(ctx, source, factor, bytes); v != nil || err != nil {
			return v, err
		}
	}
	return nil, errors.Join(pass.ErrOverLimit, errors.New("not even a coarse level of the volume fits"))
}

// coarsened returns nil if the level is too large.
func coarsened(ctx context.Context, source volume.Source, factor int, bytes int64) (*volume.Volume, error) {
	b := volume.Builder{Layout: source.Layout()}
	for _, cube := range source.Cubes() {
		part, err := source.Part(cube)
		if err == nil && factor > 1 {
			part, err = part.Coarsen(factor)
		}
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		for _, rows := range part.BlockRows() {
			bytes -= int64(blockBytes + len(rows))
		}
		if bytes < 0 {
			return nil, nil
		}
		b.AddVolume(part)
	}
	return b.Volume(source.Grid().Coarser(factor))
}

// UploadVolume puts a volume into the renderer's memory.
func (r *Renderer) UploadVolume(ctx context.Context, v *volume.Volume) (*Subject, error) {
	laid := tree.FromVolume(v, true)
	s := &Subject{Grid: v.Grid(), Tree: &tree.Pass{}, Layout: v.Layout(), Range: rangesOf(v)}
	links, values, err := layRows(v, laid)
	if err != nil {
		return nil, err
	}
	return s, r.RunUntilComplete(ctx, func() {
		if s.Tree.Upload(r.Recorder, laid); len(s.Layout) > 0 {
			r.Upload(&s.Links, "bricks' rows", vk.Bytes(links))
			r.Upload(&s.Values, "channels' values", values)
		}
	})
}

// layRows returns the rows of a volume, and the links from its tree to them, as
// voxels.glsl reads them.
func layRows(v *volume.Volume, laid *tree.Host) (links []uint32, values []byte, err error) {
	rowBytes := v.Layout().RowBytes()
	if rowBytes == 0 {
		return nil, nil, nil
	}
	links = make([]uint32, laid.Cells())
	next, stop := iter.Pull2(v.BlockRows())
	defer stop()
	block, rows, more := next()
	err = laid.Visit(0, func(corner volume.Coord, _, address int) {
		if address < 0 {
			return
		}
		for more && !holds(block, corner) { // bricks and blocks come in the same order
			block, rows, more = next()
		}
		links[address] = uint32(len(values)/rowBytes) | pass.Bit(len(rows) == rowBytes)*spirv.SharedRow
		values = append(values, rows...)
	})
	for level := 2; level <= laid.Depth() && err == nil; level++ {
		err = laid.Visit(level, func(corner volume.Coord, _, address int) {
			if address < 0 {
				return
			}
			links[address+2] = uint32(len(values) / rowBytes)
			for full := laid.FullChildren(address); full != 0; full &= full - 1 {
				at := pass.ChildCorner(corner, bits.TrailingZeros64(full), laid.BranchBits, laid.Side(level-1))
				values = append(values, v.Row(at[0], at[1], at[2])...)
			}
		})
	}
	return links, values, err
}

func holds(b volume.Block, c volume.Coord) bool {
	return (c[0]^b.Min[0])|(c[1]^b.Min[1])|(c[2]^b.Min[2]) < b.Size
}

// rangesOf returns a [Subject.Range] that looks at each channel once.
func rangesOf(v *volume.Volume) func(string) (float64, float64) {
	ranges, rowBytes := map[string]func() (float64, float64){}, v.Layout().RowBytes()
	for _, c := range v.Layout() {
		_, offset, _ := v.Layout().Find(c.Name)
		ranges[c.Name] = sync.OnceValues(func() (least, most float64) {
			least, most = math.MaxFloat32, -math.MaxFloat32
			for _, rows := range v.BlockRows() {
				for at := offset; at < len(rows); at += rowBytes {
					for component := range min(c.Components, 3) {
						if x := c.Decode(rows[at:], component); x*0 == 0 {
							least, most = min(least, x), max(most, x)
						}
					}
				}
			}
			return least, most
		})
	}
	return func(name string) (float64, float64) { return ranges[name]() }
}

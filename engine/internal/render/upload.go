package render

import (
	"context"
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

// UploadVolume puts v into the renderer's memory, and returns it as a subject without triangles.
func (r *Renderer) UploadVolume(ctx context.Context, v *volume.Volume) (*Subject, error) {
	host := tree.FromVolume(v, true)
	rows, err := linkRows(v, host)
	if err != nil {
		return nil, err
	}
	s := &Subject{Grid: v.Grid(), Tree: &tree.Pass{}, Layout: v.Layout(), Range: rangesOf(v)}
	err = r.RunUntilComplete(ctx, func() {
		s.Tree.Upload(r.Recorder, host)
		if len(s.Layout) > 0 {
			r.Upload(&s.Links, "bricks' rows", vk.Bytes(rows.links))
			r.Upload(&s.Values, "channels' values", rows.values)
		}
	})
	return s, err
}

// linkedRows are the rows of a volume, and the links from its tree to them, as voxels.glsl reads them.
type linkedRows struct {
	rowBytes int
	values   []byte
	links    []uint32 // for each cell of the tree
}

// linkRows returns the rows of v for host, which is its tree.
func linkRows(v *volume.Volume, host *tree.Host) (*linkedRows, error) {
	l := &linkedRows{rowBytes: v.Layout().RowBytes()}
	if l.rowBytes == 0 {
		return l, nil
	}
	l.links = make([]uint32, host.Cells())
	if err := l.addBricks(v, host); err != nil {
		return nil, err
	}
	for level := 2; level <= host.Depth(); level++ {
		if err := l.addFullChildren(v, host, level); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func (l *linkedRows) nextRow() uint32 { return uint32(len(l.values) / l.rowBytes) }

// addBricks links each brick to the rows of its voxels, or to the one row that they share.
func (l *linkedRows) addBricks(v *volume.Volume, host *tree.Host) error {
	next, stop := iter.Pull2(v.BlockRows())
	defer stop()
	block, rows, more := next()
	return host.Visit(0, func(corner volume.Coord, _, address int) {
		if address < 0 { // it lies in a full node
			return
		}
		for more && !holds(block, corner) { // bricks and blocks come in the same order
			block, rows, more = next()
		}
		l.links[address] = l.nextRow()
		if len(rows) == l.rowBytes {
			l.links[address] |= spirv.SharedRow
		}
		l.values = append(l.values, rows...)
	})
}

// addFullChildren links each node of a level to a row for each of its full children.
func (l *linkedRows) addFullChildren(v *volume.Volume, host *tree.Host, level int) error {
	const fullMaskCell = 2 // of a node's cells; the link has the same address
	return host.Visit(level, func(corner volume.Coord, _, address int) {
		if address < 0 {
			return
		}
		l.links[address+fullMaskCell] = l.nextRow()
		for full := host.FullChildren(address); full != 0; full &= full - 1 { // drop the lowest bit
			child := bits.TrailingZeros64(full)
			at := pass.ChildCorner(corner, child, host.BranchBits, host.Side(level-1))
			l.values = append(l.values, v.Row(at[0], at[1], at[2])...)
		}
	})
}

// holds reports whether a voxel lies in a block. A block is aligned to its size, a power of 2, so
// the voxel may differ from its corner only in the bits below that.
func holds(b volume.Block, voxel volume.Coord) bool {
	differingBits := (voxel[0] ^ b.Min[0]) | (voxel[1] ^ b.Min[1]) | (voxel[2] ^ b.Min[2])
	return differingBits < b.Size
}

// rangesOf returns a [Subject.Range] that scans each channel at most once.
func rangesOf(v *volume.Volume) func(channel string) (least, most float64) {
	ranges := map[string]func() (float64, float64){}
	for _, c := range v.Layout() {
		ranges[c.Name] = sync.OnceValues(func() (float64, float64) { return scanRange(v, c) })
	}
	return func(channel string) (float64, float64) { return ranges[channel]() }
}

// scanRange returns the least and the greatest finite value of the components that a picture shows.
func scanRange(v *volume.Volume, c volume.Channel) (least, most float64) {
	shown := min(c.Components, 3) // as red, green and blue
	rowBytes := v.Layout().RowBytes()
	_, offset, _ := v.Layout().Find(c.Name)
	least, most = math.MaxFloat32, -math.MaxFloat32
	for _, rows := range v.BlockRows() {
		for at := offset; at < len(rows); at += rowBytes {
			for component := range shown {
				x := c.Decode(rows[at:], component)
				isFinite := x*0 == 0 // an infinity or NaN times 0 is NaN
				if isFinite {
					least = min(least, x)
					most = max(most, x)
				}
			}
		}
	}
	return least, most
}

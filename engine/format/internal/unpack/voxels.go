package unpack

import "github.com/voxkiln/voxkiln/engine/volume"

const (
	// BlockBytes is what a [volume.Builder] holds for each block that it is given.
	BlockBytes = 32

	coordBytes = 12 // of a voxel in a list
)

// ListSize returns the bytes that a list of voxels takes: a coordinate and a row of layout each.
func ListSize(voxels int64, layout volume.Layout) int64 {
	return Times(voxels, int64(coordBytes+layout.RowBytes()))
}

// Reserve readies builder, whose Layout is set, for a list with the given number of voxels,
// or returns an error if they would pass the limit. Scattered voxels take more memory than
// voxels in order, so near the limit it calls scan, which must visit each voxel in the
// list's order.
func (l Limit) Reserve(builder *volume.Builder, voxels int64, scan func(visit func(volume.Coord)) error) error {
	err := l.CheckHeld("it", ListSize(voxels, builder.Layout))
	if err != nil {
		return err
	}
	rows := Times(voxels, int64(builder.Layout.RowBytes()))
	if l.HasRoomToGrow(rows + Times(voxels, BlockBytes)) {
		return nil
	}
	counter := blockCounter{hasRows: rows > 0}
	err = scan(counter.add)
	if err != nil {
		return err
	}
	err = l.CheckHeld("it", rows+counter.blocks*BlockBytes)
	if err != nil {
		return err
	}
	builder.Grow(int(counter.blocks), int(voxels))
	return nil
}

// blockCounter counts the blocks that [volume.Builder.Set] makes. A voxel joins the last
// block if it lies in the same brick and, where there are rows, comes later in it.
type blockCounter struct {
	hasRows bool
	blocks  int64
	brick   volume.Coord
	cell    int
}

func (b *blockCounter) add(c volume.Coord) {
	// A brick has 4×4×4 cells, numbered with x fastest.
	brick := volume.Coord{c[0] >> 2, c[1] >> 2, c[2] >> 2}
	cell := (c[0] & 3) + 4*(c[1]&3) + 16*(c[2]&3)
	isOutOfOrder := b.hasRows && cell <= b.cell
	if b.blocks == 0 || brick != b.brick || isOutOfOrder {
		b.blocks++
	}
	b.brick = brick
	b.cell = cell
}

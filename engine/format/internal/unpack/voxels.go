package unpack

import "github.com/voxkiln/voxkiln/engine/volume"

const (
	// BlockBytes is what a [volume.Builder] holds for each block that it is given.
	BlockBytes = 32

	coordBytes = 12 // of a voxel in a list
)

// CheckList returns an error if a list of so many voxels, each with a row of rowBytes,
// is too much to build a volume of. Scattered voxels take more than those in order.
// Only if that decides, it calls scan, which must visit each voxel in the list's order.
func (l Limit) CheckList(voxels int64, rowBytes int, scan func(visit func(volume.Coord)) error) error {
	rows := Times(voxels, int64(rowBytes))
	err := l.CheckHeld("it", rows+Times(voxels, coordBytes))
	if err != nil {
		return err
	}
	if rows+Times(voxels, BlockBytes) <= l.Held {
		return nil
	}
	counter := blockCounter{hasRows: rowBytes > 0}
	err = scan(counter.add)
	if err != nil {
		return err
	}
	return l.CheckHeld("it", rows+counter.blocks*BlockBytes)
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
	brick := volume.Coord{c[0] >> 2, c[1] >> 2, c[2] >> 2}
	cell := (c[0] & 3) + 4*(c[1]&3) + 16*(c[2]&3)
	if b.blocks == 0 || brick != b.brick || b.hasRows && cell <= b.cell {
		b.blocks++
	}
	b.brick = brick
	b.cell = cell
}

package parts

import (
	"fmt"
	"io"
	"math"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// batchSize is how many bytes [Reader.WriteVoxels] writes at a time.
const batchSize = 1 << 16

// MaxListed is the most voxels in a file that lists them one by one. Many of its
// readers count in 32 bits.
const MaxListed = math.MaxInt32

// CheckListable returns an error if there are more than [MaxListed] voxels.
func (r *Reader) CheckListable(extension string) error {
	if r.Count() > MaxListed {
		return fmt.Errorf("a %s lists voxels one by one, and %d are above its limit of %d: "+
			"lower the resolution, or write a .vxk or .vdb",
			extension, r.Count(), MaxListed)
	}
	return nil
}

// Bricks calls visit for each brick of a part, with larger blocks split. Its rows
// are stride apart, which is 0 if the voxels share one.
func Bricks(part *volume.Volume, visit func(brick volume.Block, rows []byte, stride int)) {
	rowBytes := part.Layout().RowBytes()
	var split func(volume.Block, []byte)
	split = func(block volume.Block, row []byte) {
		if block.Size == volume.BrickSize {
			visit(block, row, 0)
			return
		}
		for cell := range 64 {
			child := Child(volume.Cube{Min: block.Min, Size: block.Size}, cell)
			split(volume.Block{Min: child.Min, Size: child.Size, Mask: block.Mask}, row)
		}
	}
	for block, rows := range part.BlockRows() {
		if len(rows) > rowBytes {
			visit(block, rows, rowBytes)
		} else {
			split(block, rows)
		}
	}
}

// FirstVoxel returns the first voxel that is set in mask, for the brick at corner.
func FirstVoxel(corner volume.Coord, mask uint64) (x, y, z int) {
	cell := bits.TrailingZeros64(mask)
	return corner[0] + (cell & 3), corner[1] + ((cell >> 2) & 3), corner[2] + (cell >> 4)
}

// WriteVoxels writes to w what record appends for each voxel, in the order of
// [volume.Volume.Voxels].
func (r *Reader) WriteVoxels(w io.Writer, record func(data []byte, x, y, z int, row []byte) []byte) error {
	var batch []byte
	flush := func() error {
		_, err := w.Write(batch)
		batch = batch[:0]
		return err
	}
	return r.Each(func(part *volume.Volume) error {
		var writeErr error // Bricks cannot stop, so the bricks after a failed write are skipped
		Bricks(part, func(brick volume.Block, rows []byte, stride int) {
			if writeErr != nil {
				return
			}
			for mask := brick.Mask; mask != 0; mask &= mask - 1 { // each set bit, from the lowest
				x, y, z := FirstVoxel(brick.Min, mask)
				batch = record(batch, x, y, z, rows)
				rows = rows[stride:]
			}
			if len(batch) >= batchSize {
				writeErr = flush()
			}
		})
		if writeErr != nil {
			return writeErr
		}
		return flush()
	})
}

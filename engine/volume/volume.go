// Package volume holds voxels in the CPU's memory: a [Grid] that places them in the
// world, and a sparse [Volume] that says which are set and what their channels
// hold. It knows nothing of Vulkan or of file formats.
//
// A few words recur:
//   - A channel is a value that every set voxel has, such as a colour. See [Channel].
//   - A row is the bytes of all channels of one voxel. See [Layout].
//   - A brick is an aligned cube of 4x4x4 voxels, with a bit for each.
//   - A block is a brick, or a larger cube that is full. See [Block].
//
// Read a volume by voxel with [Volume.At] and [Volume.Value], or all of it with
// [Volume.Voxels] or, faster, [Volume.BlockRows]. Ask about places in the world with
// [Volume.HasPoint], [Volume.HasBox] and [Volume.Cast]. A [Source] is a volume that may
// be too large for memory.
package volume

import "iter"

// Volume is a sparse set of voxels on a grid. It never changes, so any number of
// goroutines may read it, and it needs no release. Make one with a [Builder].
type Volume struct {
	grid     Grid
	layout   Layout
	rowBytes int
	count    int64
	root     cursor // the tree's root or, in a part, a node below it
	*tree
}

// Grid returns the grid that the voxels lie on.
func (v *Volume) Grid() Grid { return v.grid }

// Layout returns the channels, which may be none. The caller must not change the slice.
func (v *Volume) Layout() Layout { return v.layout }

// Count returns the number of voxels that are set.
func (v *Volume) Count() int64 { return v.count }

// At reports whether the voxel at (x, y, z) is set. Outside the grid it reports false.
func (v *Volume) At(x, y, z int) bool {
	_, _, set := v.find(Coord{x, y, z})
	return set
}

// Row returns the channels of the voxel at (x, y, z), as [Layout] describes them. It
// returns nil if the voxel is not set, or if there are no channels. The bytes are the
// volume's own, and must not be changed.
func (v *Volume) Row(x, y, z int) []byte {
	at, cell, set := v.find(Coord{x, y, z})
	if !set || v.rowBytes == 0 {
		return nil
	}
	if at.level > 0 {
		return v.fullRow(at, cell)
	}
	return v.rowsAt(v.brickRows[at.index]+rank(v.bricks[at.index], cell), 1)
}

// Value returns the components of the named channel at (x, y, z), in a new slice, as
// [Channel.Decode] gives them. It returns nil if the voxel is not set, or if there is no
// such channel.
func (v *Volume) Value(channel string, x, y, z int) []float64 {
	c, offset, found := v.layout.Find(channel)
	row := v.Row(x, y, z)
	if !found || row == nil {
		return nil
	}
	value := make([]float64, c.Components)
	for i := range value {
		value[i] = c.Decode(row[offset:], i)
	}
	return value
}

// Voxels yields each set voxel once. The order depends on the voxels alone: the
// grid is split into 4x4x4 cells again and again, and the cells are visited
// depth first, with x changing fastest and z slowest.
func (v *Volume) Voxels() iter.Seq[Coord] {
	return func(yield func(Coord) bool) {
		for block := range v.Blocks() {
			if !block.yieldVoxels(yield) {
				return
			}
		}
	}
}

// Blocks yields the set voxels as disjoint blocks, none of them empty, in the order of
// [Volume.Voxels]. A full region of one value takes few blocks, however large it is.
func (v *Volume) Blocks() iter.Seq[Block] {
	return func(yield func(Block) bool) {
		for block := range v.BlockRows() {
			if !yield(block) {
				return
			}
		}
	}
}

// BlockRows yields the blocks of [Volume.Blocks], each with its channels: either a row
// for each of its voxels in order, or a single row that they all have. Without channels
// the bytes are nil. They are the volume's own, and must not be changed.
func (v *Volume) BlockRows() iter.Seq2[Block, []byte] {
	return func(yield func(Block, []byte) bool) {
		if v.tree != nil {
			v.visit(v.root, yield)
		}
	}
}

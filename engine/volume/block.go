package volume

import (
	"cmp"
	"iter"
	"math/bits"
)

// BrickSize is the side of the smallest [Block], in voxels.
const BrickSize = 4

const allBits = ^uint64(0)

// Block is an aligned cube of the grid, split into 4x4x4 cells that are each
// wholly set or wholly empty. In a brick, the block of Size [BrickSize], a cell
// is a voxel. A larger block is always full.
type Block struct {
	Min  Coord  // a multiple of Size
	Size int    // a power of 4, from BrickSize to MaxDim
	Mask uint64 // bit x + 4y + 16z is the cell at (x, y, z)
}

// Count returns the number of voxels that are set in b.
func (b Block) Count() int64 {
	cell := int64(b.Size / BrickSize)
	return int64(bits.OnesCount64(b.Mask)) * cell * cell * cell
}

// Voxels yields the set voxels of b, in the order of [Volume.Voxels].
func (b Block) Voxels() iter.Seq[Coord] { return func(yield func(Coord) bool) { b.voxels(yield) } }

func (b Block) voxels(yield func(Coord) bool) bool {
	if b.Size > BrickSize {
		side := b.Size / 4
		for child := range 64 {
			if !(Block{b.Min.offset(child, side), side, allBits}).voxels(yield) {
				return false
			}
		}
		return true
	}
	for mask := b.Mask; mask != 0; mask &= mask - 1 {
		if !yield(b.Min.offset(bits.TrailingZeros64(mask), 1)) {
			return false
		}
	}
	return true
}

// offset returns the least corner of the given cell of a block at c.
func (c Coord) offset(cell, side int) Coord {
	return Coord{c[0] + cell&3*side, c[1] + cell>>2&3*side, c[2] + cell>>4*side}
}

func (c Coord) scaledDown(by int) Coord { return Coord{c[0] / by, c[1] / by, c[2] / by} }

// differingBits is below the side of any aligned cube that holds both c and d.
func (c Coord) differingBits(d Coord) int { return (c[0] ^ d[0]) | (c[1] ^ d[1]) | (c[2] ^ d[2]) }

// Compare returns -1, 0 or 1 as c comes before, with or after d in the order of
// [Volume.Voxels].
func (c Coord) Compare(d Coord) int { return cmp.Compare(c.key(), d.key()) }

// cell returns the index of the cell, of side 4^level, that holds c.
func (c Coord) cell(level int) int {
	shift := 2 * level
	return c[0]>>shift&3 | c[1]>>shift&3<<2 | c[2]>>shift&3<<4
}

// key returns c's cell indices at every level, the coarsest first. Keys sort in
// the order of [Volume.Voxels].
func (c Coord) key() uint64 { return spread(c[0]) | spread(c[1])<<2 | spread(c[2])<<4 }

// spread puts four zero bits before each pair of bits of a 16-bit value.
func spread(value int) uint64 {
	v := uint64(value)
	v = (v | v<<16) & 0x0000_0000_ff00_00ff
	v = (v | v<<8) & 0x0000_00f0_0f00_f00f
	return (v | v<<4) & 0x0000_0c30_c30c_30c3
}

package volume

import (
	"fmt"
	"iter"
	"math/bits"
)

// BrickSize is the side of a brick, the smallest [Block], in voxels.
const BrickSize = 4

// Block is an aligned cube of the grid, split into 4x4x4 cells that are each
// wholly set or wholly empty. In a brick, the block of Size [BrickSize], a cell
// is a voxel. A larger block is always full.
type Block struct {
	Min  Coord  // its least voxel; each index is a multiple of Size
	Size int    // its side in voxels: a power of 4, from BrickSize to MaxDim
	Mask uint64 // bit x + 4y + 16z is set if the cell at (x, y, z) is
}

func fullBlock(corner Coord, size int) Block { return Block{Min: corner, Size: size, Mask: allCells} }

// Count returns the number of voxels that are set in b.
func (b Block) Count() int64 {
	cellSide := int64(b.Size / cellsPerSide)
	return int64(bits.OnesCount64(b.Mask)) * cellSide * cellSide * cellSide
}

// Voxels yields the set voxels of b, in the order of [Volume.Voxels].
func (b Block) Voxels() iter.Seq[Coord] {
	return func(yield func(Coord) bool) { b.yieldVoxels(yield) }
}

// yieldVoxels yields the set voxels of b, and reports whether yield wants more.
func (b Block) yieldVoxels(yield func(Coord) bool) bool {
	if b.Size > BrickSize {
		side := b.Size / cellsPerSide
		for cell := range cellsPerBlock {
			if !fullBlock(b.Min.offset(cell, side), side).yieldVoxels(yield) {
				return false
			}
		}
		return true
	}
	for cells := b.Mask; cells != 0; cells = dropFirstCell(cells) {
		if !yield(b.Min.offset(firstCell(cells), 1)) {
			return false
		}
	}
	return true
}

// level returns the level of a valid block: its cells have a side of 4^level voxels.
func (b Block) level() int { return log2(b.Size)/2 - 1 }

func (b Block) validate() error {
	// One test of these bits covers all three indices. A negative index sets the highest.
	cornerBits := b.Min[0] | b.Min[1] | b.Min[2]
	switch {
	case b.Size < BrickSize || b.Size > MaxDim || !isPowerOf4(b.Size):
		return fmt.Errorf("a block's size is %d: it must be a power of 4 from %d to %d", b.Size, BrickSize, MaxDim)
	case uint(cornerBits) >= MaxDim:
		return fmt.Errorf("voxels near %v lie outside the grid", b.Min)
	case (cornerBits & (b.Size - 1)) != 0:
		return fmt.Errorf("the block at %v is not aligned to its size, %d", b.Min, b.Size)
	case b.Size > BrickSize && b.Mask != allCells:
		return fmt.Errorf("the block at %v is larger than a brick, so it must be full", b.Min)
	}
	return nil
}

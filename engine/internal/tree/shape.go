package tree

import (
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	// CellBytes is the size of a cell of the pool: two words.
	CellBytes = 8

	// IncompleteOffset is where in the pool the word is that says whether the tree lacks
	// voxels, because a buffer has overflowed. It is in bytes.
	IncompleteOffset = headerOffset + spirv.TreeHeaderIncomplete

	wordBytes    = 4
	headerOffset = spirv.HeaderCell * CellBytes
	rootOffset   = headerOffset + spirv.TreeHeaderRoot // of the word with the root's address
)

// cell is the unit of the pool, and an address is the index of one.
//
// A brick is one cell, with a bit for each voxel. A node has one cell for every 32 children,
// with the words childMask and firstChild. In a solid tree, one more cell follows those,
// with a bit for each child that is full.
type cell [2]uint32

const (
	childMask  = 0 // the word with a bit for each child that is stored
	firstChild = 1 // the word with the address of the first of them; the others follow it

	childrenPerCell = 32

	// fullMaskCell is the index, in a solid tree's node, of the cell of full children.
	fullMaskCell = 2
)

// cellOf returns a brick's mask, or a mask of full children, as a cell.
func cellOf(mask uint64) cell { return cell{uint32(mask), uint32(mask >> 32)} }

// mask is the inverse of cellOf.
func (c cell) mask() uint64 { return uint64(c[0]) | (uint64(c[1]) << 32) }

// Shape is what the layout of a tree depends on.
type Shape struct {
	Dims       [3]int // of the grid, in voxels
	BranchBits int    // a node has 2^BranchBits children along each axis
	Solid      bool   // nodes can have full children; BranchBits must be 2
}

// Depth returns the number of levels of nodes, which is also the level of the root. Bricks
// are at level 0.
func (s Shape) Depth() int {
	lastVoxel := max(s.Dims[0], s.Dims[1], s.Dims[2]) - 1
	brickBits := bits.Len(uint(lastVoxel) / volume.BrickSize)
	return max(1, pass.CeilDiv(brickBits, s.BranchBits))
}

// Side returns the width in voxels of a node at the given level, or of a brick at level 0.
func (s Shape) Side(level int) int { return volume.BrickSize << (level * s.BranchBits) }

// maskCells returns how many cells a node has for its stored children.
func (s Shape) maskCells() int {
	children := 1 << (3 * s.BranchBits)
	return pass.CeilDiv(children, childrenPerCell)
}

// nodeCells returns the size of a node, in cells.
func (s Shape) nodeCells() int {
	if s.Solid {
		return s.maskCells() + 1
	}
	return s.maskCells()
}

// blockCells returns the size in cells of a block at the given level: a node, or a brick at level 0.
func (s Shape) blockCells(level int) int {
	if level == 0 {
		return 1
	}
	return s.nodeCells()
}

// estimateBlocks returns about how many blocks are at the given level, for a surface with
// the given number of bricks.
func (s Shape) estimateBlocks(bricks, level int) int {
	const spareBlocks = 64

	// A surface has two dimensions, so it meets about N² of a node's N³ children.
	blocks := bricks >> (2 * s.BranchBits * level)
	if level > 0 {
		blocks = blocks * 3 / 2 // many nodes are only grazed
	}
	return blocks + spareBlocks
}

// header returns the header of a tree that is only a base.
func (s Shape) header() spirv.TreeHeader {
	return spirv.TreeHeader{
		Root:       spirv.BaseRoot,
		Depth:      uint32(s.Depth()),
		BranchBits: uint32(s.BranchBits),
		Solid:      pass.Bit(s.Solid),
		Dims:       pass.Ints(s.Dims),
	}
}

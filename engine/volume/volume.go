// Package volume holds voxels on the host: a [Grid] that places them in the
// world, and a sparse [Volume] that says which are set. It knows nothing of
// Vulkan or of file formats.
package volume

import (
	"iter"
	"math/bits"
)

// Volume is a sparse set of voxels on a grid. It never changes, so any number of
// goroutines may read it. Make one with a [Builder].
type Volume struct {
	grid  Grid
	count int64

	// levels[l] holds the nodes whose cells have a side of 4^(l+1) voxels. The
	// last level is the root alone.
	levels [][]node
	bricks []uint64
}

// node splits a cube into 4x4x4 cells.
type node struct {
	children uint64 // the cells that are stored one level down
	full     uint64 // the cells that are wholly set, and not stored
	first    int    // where the first child is; the others follow it
}

func (n node) child(cell int) int { return n.first + bits.OnesCount64(n.children&(1<<cell-1)) }

// Grid returns the grid that the voxels lie on.
func (v *Volume) Grid() Grid { return v.grid }

// Count returns the number of voxels that are set.
func (v *Volume) Count() int64 { return v.count }

// At reports whether the voxel at (x, y, z) is set. None is outside the grid.
func (v *Volume) At(x, y, z int) bool {
	c := Coord{x, y, z}
	if !v.grid.Contains(c) {
		return false
	}
	index := 0
	for level := len(v.levels); level > 0; level-- {
		n, cell := v.levels[level-1][index], c.cell(level)
		if n.children>>cell&1 == 0 {
			return n.full>>cell&1 == 1
		}
		index = n.child(cell)
	}
	return v.bricks[index]>>c.cell(0)&1 == 1
}

// Voxels yields each set voxel once. The order depends on the voxels alone: the
// grid is split into 4x4x4 cells again and again, and the cells are visited
// depth first, with x changing fastest and z slowest.
func (v *Volume) Voxels() iter.Seq[Coord] {
	return func(yield func(Coord) bool) {
		for block := range v.Blocks() {
			if !block.voxels(yield) {
				return
			}
		}
	}
}

// Blocks yields the set voxels as disjoint blocks, in the order of
// [Volume.Voxels]. A full region takes few blocks, however large it is.
func (v *Volume) Blocks() iter.Seq[Block] {
	return func(yield func(Block) bool) {
		if len(v.levels) > 0 {
			v.visit(len(v.levels), 0, Coord{}, yield)
		}
	}
}

func (v *Volume) visit(level, index int, corner Coord, yield func(Block) bool) bool {
	n, side := v.levels[level-1][index], 1<<(2*level)
	next := n.first
	for cells := n.children | n.full; cells != 0; cells &= cells - 1 {
		cell := bits.TrailingZeros64(cells)
		at := corner.offset(cell, side)
		var more bool
		switch {
		case n.full>>cell&1 == 1:
			more = yield(Block{at, side, allBits})
		case level == 1:
			more = yield(Block{at, side, v.bricks[next]})
			next++
		default:
			more = v.visit(level-1, next, at, yield)
			next++
		}
		if !more {
			return false
		}
	}
	return true
}

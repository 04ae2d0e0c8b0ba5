// Package volume holds voxels on the host: a [Grid] that places them in the
// world, and a sparse [Volume] that says which are set and what their channels
// hold. It knows nothing of Vulkan or of file formats.
package volume

import (
	"iter"
	"math/bits"
)

// Volume is a sparse set of voxels on a grid. It never changes, so any number of
// goroutines may read it. Make one with a [Builder].
type Volume struct {
	grid     Grid
	layout   Layout
	rowBytes int
	count    int64
	root     place
	*tree
}

// tree is the storage, which a volume shares with its parts.
type tree struct {
	levels [][]node // levels[l] holds the nodes whose cells have a side of 4^(l+1) voxels
	bricks []uint64

	// With channels: the first row of each brick, the one row of each full cell by
	// level, and the rows.
	brickRows []int
	fullRows  [][]int
	rows      []byte
}

// node splits a cube into 4x4x4 cells.
type node struct {
	children  uint64 // the cells that are stored one level down
	full      uint64 // the cells that are wholly set, to one value, and not stored
	first     int    // where the first child is; the others follow it
	firstFull int    // likewise in fullRows
}

// place is a node and where it is. Its cells have a side of 4^level voxels, so
// level 0 is a brick.
type place struct {
	level, index int
	corner       Coord
}

func (t *tree) node(p place) *node { return &t.levels[p.level-1][p.index] }

func (p place) cellSide() int { return 1 << (2 * p.level) }

func rank(mask uint64, cell int) int { return bits.OnesCount64(mask & (1<<cell - 1)) }

func (t *tree) child(p place, cell int) place {
	n := t.node(p)
	return place{p.level - 1, n.first + rank(n.children, cell), p.corner.offset(cell, p.cellSide())}
}

// Grid returns the grid that the voxels lie on.
func (v *Volume) Grid() Grid { return v.grid }

// Layout returns the channels. It must not be changed.
func (v *Volume) Layout() Layout { return v.layout }

// Count returns the number of voxels that are set.
func (v *Volume) Count() int64 { return v.count }

// At reports whether the voxel at (x, y, z) is set. None is outside the grid.
func (v *Volume) At(x, y, z int) bool {
	_, _, set := v.find(Coord{x, y, z})
	return set
}

// Row returns the channels of the voxel at (x, y, z), as [Layout] describes them,
// or nil if it is not set. The bytes must not be changed.
func (v *Volume) Row(x, y, z int) []byte {
	c := Coord{x, y, z}
	p, cell, set := v.find(c)
	switch {
	case !set || v.rowBytes == 0:
		return nil
	case p.level == 0:
		return v.rowsAt(v.brickRows[p.index]+rank(v.bricks[p.index], cell), 1)
	}
	return v.fullRow(p, cell)
}

// Value returns the components of one channel at (x, y, z), as [Channel.Decode]
// gives them. It returns nil if the voxel is not set, or there is no such channel.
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

// find returns the brick or the node at which the way to a voxel ends, and the
// cell of it. Beside the root's cube, that is the root.
func (v *Volume) find(c Coord) (p place, cell int, set bool) {
	p = v.root
	if !v.grid.Contains(c) || c.differingBits(p.corner) >= 4*p.cellSide() {
		return p, -1, false
	}
	for p.level > 0 {
		n, cell := v.node(p), c.cell(p.level)
		if n.children>>cell&1 == 0 {
			return p, cell, n.full>>cell&1 == 1
		}
		p = place{level: p.level - 1, index: n.first + rank(n.children, cell)}
	}
	return p, c.cell(0), v.bricks[p.index]>>c.cell(0)&1 == 1
}

func (v *Volume) rowsAt(first, count int) []byte {
	return v.rows[first*v.rowBytes:][: count*v.rowBytes : count*v.rowBytes]
}

func (v *Volume) fullRow(p place, cell int) []byte {
	if v.rowBytes == 0 {
		return nil
	}
	n := v.node(p)
	return v.rowsAt(v.fullRows[p.level-1][n.firstFull+rank(n.full, cell)], 1)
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

// BlockRows is [Volume.Blocks] with each block's channels: either a row for each
// of its voxels in order, or one row for them all. The bytes must not be changed.
func (v *Volume) BlockRows() iter.Seq2[Block, []byte] {
	return func(yield func(Block, []byte) bool) {
		if v.tree != nil {
			v.visit(v.root, yield)
		}
	}
}

func (v *Volume) visit(p place, yield func(Block, []byte) bool) bool {
	n, side := v.node(p), p.cellSide()
	next := n.first
	for cells := n.children | n.full; cells != 0; cells &= cells - 1 {
		cell := bits.TrailingZeros64(cells)
		at := p.corner.offset(cell, side)
		var more bool
		switch {
		case n.full>>cell&1 == 1:
			more = yield(Block{at, side, allBits}, v.fullRow(p, cell))
		case p.level == 1:
			var rows []byte
			if v.rowBytes > 0 {
				rows = v.rowsAt(v.brickRows[next], bits.OnesCount64(v.bricks[next]))
			}
			more = yield(Block{at, side, v.bricks[next]}, rows)
			next++
		default:
			more = v.visit(place{p.level - 1, next, at}, yield)
			next++
		}
		if !more {
			return false
		}
	}
	return true
}

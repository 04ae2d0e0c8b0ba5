package volume

import "math/bits"

// tree is a volume's storage, which it shares with its parts: a sparse tree in which
// every node has 4x4x4 cells, and whose leaves are bricks.
type tree struct {
	levels [][]node // levels[l-1] holds the nodes of level l
	bricks []uint64 // the masks of the bricks, which are level 0

	// These are empty without channels.
	rows      []byte
	brickRows []int   // for each brick, the index of its first row; the others follow it
	fullRows  [][]int // by level as in levels, the index of the one row of each full cell
}

// node splits a cube into 4x4x4 cells. A cell that is in neither mask is empty.
type node struct {
	children   uint64 // the cells that are stored one level down
	full       uint64 // the cells that are wholly set, to one value, and not stored
	firstChild int    // the index of its first child, one level down; the others follow it
	firstFull  int    // the index of its first full cell in fullRows; the others follow it
}

// cursor points at a node or a brick, and says where in the grid its cube is.
type cursor struct {
	level  int // its cells have a side of 4^level voxels, so level 0 is a brick
	index  int // within its level
	corner Coord
}

func (c cursor) cellSide() int { return 1 << (2 * c.level) }

func (c cursor) cubeSide() int { return cellsPerSide * c.cellSide() }

func (t *tree) node(c cursor) *node { return &t.levels[c.level-1][c.index] }

// child returns what is stored for a cell that is among the children of the node at c.
func (t *tree) child(c cursor, cell int) cursor {
	n := t.node(c)
	return cursor{
		level:  c.level - 1,
		index:  n.firstChild + rank(n.children, cell),
		corner: c.corner.offset(cell, c.cellSide()),
	}
}

// outsideRoot is the cell that find returns for a voxel beyond the root's cube or the grid.
const outsideRoot = -1

// find descends to the brick or the node at which the way to voxel ends, and returns
// which of its cells holds voxel. To save time, it does not keep the cursor's corner.
func (v *Volume) find(voxel Coord) (at cursor, cell int, set bool) {
	at = v.root
	if !v.grid.Contains(voxel) || !voxel.sharesCube(at.corner, at.cubeSide()) {
		return at, outsideRoot, false
	}
	for at.level > 0 {
		n := v.node(at)
		cell = voxel.cell(at.level)
		if !hasCell(n.children, cell) {
			return at, cell, hasCell(n.full, cell)
		}
		at = cursor{level: at.level - 1, index: n.firstChild + rank(n.children, cell)}
	}
	cell = voxel.cell(0)
	return at, cell, hasCell(v.bricks[at.index], cell)
}

// rowsAt returns count rows from the one at index first on. Appending to them copies.
func (v *Volume) rowsAt(first, count int) []byte {
	size := count * v.rowBytes
	return v.rows[first*v.rowBytes:][:size:size]
}

// rowsOfBrick returns a row for each voxel of a brick, or nil without channels.
func (v *Volume) rowsOfBrick(index int) []byte {
	if v.rowBytes == 0 {
		return nil
	}
	return v.rowsAt(v.brickRows[index], bits.OnesCount64(v.bricks[index]))
}

// fullRow returns the row of a full cell of the node at c, or nil without channels.
func (v *Volume) fullRow(c cursor, cell int) []byte {
	if v.rowBytes == 0 {
		return nil
	}
	n := v.node(c)
	return v.rowsAt(v.fullRows[c.level-1][n.firstFull+rank(n.full, cell)], 1)
}

// visit yields the blocks below the node at c, and reports whether yield wants more.
func (v *Volume) visit(c cursor, yield func(Block, []byte) bool) bool {
	n := v.node(c)
	side := c.cellSide()
	nextChild := n.firstChild
	for cells := n.children | n.full; cells != 0; cells = dropFirstCell(cells) {
		cell := firstCell(cells)
		corner := c.corner.offset(cell, side)
		var more bool
		switch {
		case hasCell(n.full, cell):
			more = yield(fullBlock(corner, side), v.fullRow(c, cell))
		case c.level == 1:
			more = yield(Block{Min: corner, Size: side, Mask: v.bricks[nextChild]}, v.rowsOfBrick(nextChild))
			nextChild++
		default:
			more = v.visit(cursor{level: c.level - 1, index: nextChild, corner: corner}, yield)
			nextChild++
		}
		if !more {
			return false
		}
	}
	return true
}

package volume

import (
	"bytes"
	"math/bits"
)

// assembler builds the tree of a Volume from sorted, disjoint entries, depth first.
type assembler struct {
	*Volume
	entries []entry // those that are not in the tree yet
}

// assemble returns the volume of entries. It takes over rows.
func assemble(grid Grid, layout Layout, entries []entry, rows []byte) *Volume {
	depth := rootLevel(grid)
	v := &Volume{
		grid:     grid,
		layout:   layout,
		rowBytes: layout.RowBytes(),
		root:     cursor{level: depth},
		tree: &tree{
			levels:   make([][]node, depth),
			bricks:   make([]uint64, 0, len(entries)),
			rows:     rows,
			fullRows: make([][]int, depth),
		},
	}
	for _, e := range entries {
		v.count += Block{Size: BrickSize << (2 * e.level), Mask: e.mask}.Count()
	}
	a := assembler{Volume: v, entries: entries}
	root := a.buildNode(depth, 0)
	v.levels[depth-1] = []node{root}
	return v
}

// rootLevel returns the lowest level whose cube is wider than grid. The root's cells are
// then large enough for any block to be one of them.
func rootLevel(grid Grid) int {
	longestSide := max(grid.Dims[0], grid.Dims[1], grid.Dims[2])
	root := cursor{level: 1}
	for root.cubeSide() <= longestSide {
		root.level++
	}
	return root.level
}

// buildNode consumes the entries in the cube that starts at key, and returns the node of
// that cube. Its children are stored, except those that are full of one value.
func (a *assembler) buildNode(level int, key uint64) node {
	n := node{firstChild: a.storedAt(level - 1), firstFull: len(a.fullRows[level-1])}
	cellShift := cellIndexBits * level // a cell spans 1<<cellShift keys
	for len(a.entries) > 0 {
		e := a.entries[0]
		cell := (e.key - key) >> cellShift
		if cell >= cellsPerBlock {
			break
		}
		var row int
		var full bool
		if int(e.level) == level-1 { // the entry is the whole cell
			a.entries = a.entries[1:]
			row, full = a.storeBrickUnlessFull(e)
		} else {
			child := a.buildNode(level-1, key+(cell<<cellShift))
			row, full = a.storeNodeUnlessFull(child, level-1)
		}
		if !full {
			n.children |= 1 << cell
			continue
		}
		n.full |= 1 << cell
		if a.rowBytes > 0 {
			a.fullRows[level-1] = append(a.fullRows[level-1], row)
		}
	}
	return n
}

// storedAt returns how many nodes, or at level 0 bricks, have been stored at level.
func (a *assembler) storedAt(level int) int {
	if level == 0 {
		return len(a.bricks)
	}
	return len(a.levels[level-1])
}

// storeBrickUnlessFull returns the one row of an entry that is full of one value, as
// every entry larger than a brick is. It stores any other entry as a brick.
func (a *assembler) storeBrickUnlessFull(e entry) (row int, full bool) {
	rowOfCell := func(cell int) int { return e.firstRow + cell }
	if e.mask == allCells && (e.sharesRow || a.rowsAreEqual(rowOfCell)) {
		return e.firstRow, true
	}
	a.bricks = append(a.bricks, e.mask)
	if a.rowBytes == 0 {
		return 0, false
	}
	firstRow := e.firstRow
	if e.sharesRow { // a stored brick has a row for each voxel
		firstRow = a.repeatRow(e.firstRow, bits.OnesCount64(e.mask))
	}
	a.brickRows = append(a.brickRows, firstRow)
	return 0, false
}

// repeatRow appends copies of the row at index, and returns the index of the first copy.
func (a *assembler) repeatRow(index, copies int) int {
	row := a.rowsAt(index, 1)
	first := len(a.rows) / a.rowBytes
	for range copies {
		a.rows = append(a.rows, row...)
	}
	return first
}

// storeNodeUnlessFull returns the one row of a node that is full of one value. It stores
// any other node at level.
func (a *assembler) storeNodeUnlessFull(n node, level int) (row int, full bool) {
	cellRows := a.fullRows[level-1][n.firstFull:]
	rowOfCell := func(cell int) int { return cellRows[cell] }
	if n.full != allCells || !a.rowsAreEqual(rowOfCell) {
		a.levels[level-1] = append(a.levels[level-1], n)
		return 0, false
	}
	if a.rowBytes == 0 {
		return 0, true
	}
	row = cellRows[0]
	a.fullRows[level-1] = a.fullRows[level-1][:n.firstFull] // its cells go with the node
	return row, true
}

// rowsAreEqual reports whether all the cells of a full block have equal rows.
func (a *assembler) rowsAreEqual(rowOfCell func(cell int) int) bool {
	if a.rowBytes == 0 {
		return true
	}
	first := a.rowsAt(rowOfCell(0), 1)
	for cell := 1; cell < cellsPerBlock; cell++ {
		if !bytes.Equal(a.rowsAt(rowOfCell(cell), 1), first) {
			return false
		}
	}
	return true
}

package volume

import (
	"bytes"
	"math/bits"
)

// assembler builds the levels of a Volume from sorted, disjoint entries.
type assembler struct {
	*Volume
	entries []entry
}

func assemble(grid Grid, layout Layout, entries []entry, rows []byte) *Volume {
	// The root's cells are large enough for any block to be one of them.
	depth := 1
	for 1<<(2*depth+2) <= max(grid.Dims[0], grid.Dims[1], grid.Dims[2]) {
		depth++
	}
	t := &tree{levels: make([][]node, depth), fullRows: make([][]int, depth), bricks: make([]uint64, 0, len(entries)), rows: rows}
	a := assembler{&Volume{grid: grid, layout: layout, rowBytes: layout.RowBytes(), root: place{level: depth}, tree: t}, entries}
	for _, e := range entries {
		a.count += Block{Size: BrickSize << (2 * e.level), Mask: e.mask}.Count()
	}
	root := a.build(depth, 0)
	a.levels[depth-1] = []node{root}
	return a.Volume
}

// build consumes the entries in the cube at key, whose cells have a side of
// 4^level voxels. A child that turns out full, of one value, is not stored.
func (a *assembler) build(level int, key uint64) node {
	n := node{first: len(a.bricks), firstFull: len(a.fullRows[level-1])}
	if level > 1 {
		n.first = len(a.levels[level-2])
	}
	shift := 6 * level
	for len(a.entries) > 0 && (a.entries[0].key-key)>>shift < 64 {
		e := a.entries[0]
		cell := (e.key - key) >> shift
		var row int
		var full bool
		if int(e.level) == level-1 {
			a.entries = a.entries[1:]
			row, full = e.row, a.keepUnlessFull(e)
		} else {
			row, full = a.keepNodeUnlessFull(a.build(level-1, key+cell<<shift), level-1)
		}
		if !full {
			n.children |= 1 << cell
		} else if n.full |= 1 << cell; a.rowBytes > 0 {
			a.fullRows[level-1] = append(a.fullRows[level-1], row)
		}
	}
	return n
}

func (a *assembler) keepUnlessFull(e entry) (full bool) {
	if e.mask == allBits && (e.shared || a.alike(func(i int) int { return e.row + i })) {
		return true
	}
	a.bricks = append(a.bricks, e.mask)
	if a.rowBytes == 0 {
		return false
	}
	if e.shared {
		row := a.rowsAt(e.row, 1)
		e.row = len(a.rows) / a.rowBytes
		for range bits.OnesCount64(e.mask) {
			a.rows = append(a.rows, row...)
		}
	}
	a.brickRows = append(a.brickRows, e.row)
	return false
}

func (a *assembler) keepNodeUnlessFull(n node, level int) (row int, full bool) {
	rows := a.fullRows[level-1][n.firstFull:]
	if n.full != allBits || !a.alike(func(i int) int { return rows[i] }) {
		a.levels[level-1] = append(a.levels[level-1], n)
		return 0, false
	}
	if len(rows) > 0 {
		row, a.fullRows[level-1] = rows[0], a.fullRows[level-1][:n.firstFull]
	}
	return row, true
}

// alike reports whether 64 rows are the same.
func (a *assembler) alike(row func(int) int) bool {
	for i := 1; i < 64 && a.rowBytes > 0; i++ {
		if !bytes.Equal(a.rowsAt(row(i), 1), a.rowsAt(row(0), 1)) {
			return false
		}
	}
	return true
}

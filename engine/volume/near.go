package volume

import (
	"cmp"
	"slices"
	"sync"
)

// Near returns a set voxel close to c, which may lie outside the grid. That is c itself
// if it is set, and else a voxel in the smallest of the tree's cubes around c that has
// any, so it need not be the nearest. Only in an empty volume is found false.
func (v *Volume) Near(c Coord) (near Coord, found bool) {
	if v.count == 0 {
		return Coord{}, false
	}
	at := v.root
	for {
		side := at.cellSide()
		c = c.clampedTo(at.corner, cellsPerSide*side)
		if at.level == 0 {
			cell := nearestCell(v.bricks[at.index], c.cell(0))
			return at.corner.offset(cell, 1), true
		}
		n := v.node(at)
		cell := nearestCell(n.children|n.full, c.cell(at.level))
		if hasCell(n.full, cell) {
			return c.clampedTo(at.corner.offset(cell, side), side), true
		}
		at = v.child(at, cell)
	}
}

// nearestCell returns the cell of mask, which must not be empty, that is nearest to from.
func nearestCell(mask uint64, from int) int {
	if hasCell(mask, from) {
		return from
	}
	order := cellsByDistance()[from][:]
	first := slices.IndexFunc(order, func(cell uint8) bool { return hasCell(mask, int(cell)) })
	return int(order[first])
}

// cellsByDistance lists, for each cell of a block, all cells from the nearest on.
var cellsByDistance = sync.OnceValue(func() *[cellsPerBlock][cellsPerBlock]uint8 {
	var table [cellsPerBlock][cellsPerBlock]uint8
	for from := range table {
		order := table[from][:]
		for cell := range order {
			order[cell] = uint8(cell)
		}
		slices.SortStableFunc(order, func(a, b uint8) int {
			return cmp.Compare(squaredDistance(from, int(a)), squaredDistance(from, int(b)))
		})
	}
	return &table
})

// squaredDistance measures between two cells of a block.
func squaredDistance(a, b int) int {
	ax, ay, az := cellPosition(a)
	bx, by, bz := cellPosition(b)
	return (bx-ax)*(bx-ax) + (by-ay)*(by-ay) + (bz-az)*(bz-az)
}

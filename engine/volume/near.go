package volume

import (
	"cmp"
	"slices"
	"sync"
)

// Near returns a set voxel close to c: c itself if it is set, and else one in the
// smallest of the tree's cubes around c that has any. It fails if none is set.
func (v *Volume) Near(c Coord) (near Coord, found bool) {
	if v.count == 0 {
		return Coord{}, false
	}
	for p := v.root; ; {
		c = c.clampedTo(p.corner, 4*p.cellSide())
		if p.level == 0 {
			return p.corner.offset(nearestCell(v.bricks[p.index], c.cell(0)), 1), true
		}
		n := v.node(p)
		cell := nearestCell(n.children|n.full, c.cell(p.level))
		if n.full>>cell&1 == 1 {
			return c.clampedTo(p.corner.offset(cell, p.cellSide()), p.cellSide()), true
		}
		p = v.child(p, cell)
	}
}

func (c Coord) clampedTo(corner Coord, side int) Coord {
	for a := range 3 {
		c[a] = min(max(c[a], corner[a]), corner[a]+side-1)
	}
	return c
}

func nearestCell(mask uint64, from int) int {
	if mask>>from&1 == 1 {
		return from
	}
	order := cellsByDistance()[from][:]
	return int(order[slices.IndexFunc(order, func(cell uint8) bool { return mask>>cell&1 == 1 })])
}

// cellsByDistance lists, for each cell of a block, all cells from the nearest on.
var cellsByDistance = sync.OnceValue(func() *[64][64]uint8 {
	var table [64][64]uint8
	for from := range table {
		squared := func(cell uint8) int {
			x, y, z := int(cell&3)-from&3, int(cell>>2&3)-from>>2&3, int(cell>>4)-from>>4
			return x*x + y*y + z*z
		}
		for cell := range table[from] {
			table[from][cell] = uint8(cell)
		}
		slices.SortStableFunc(table[from][:], func(a, b uint8) int { return cmp.Compare(squared(a), squared(b)) })
	}
	return &table
})

package vdb

import (
	"math"
	"math/bits"
	"sync"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	lowerCells   = 16 * 16 * 16
	lowersInPart = 8
	leafVoxels   = leafSide * leafSide * leafSide
)

// leaf is eight bricks, numbered with z changing fastest.
type leaf struct {
	masks [8]uint64
	rows  [8][]byte
}

// cell is a place in a lower node.
type cell struct {
	voxels uint16
	isTile bool
	color  parts.Color // of a tile
	leaf   int32       // 1 plus an index into leaves.all, or 0 for none
}

// leaves is a part, sorted into the cells of its lower nodes.
type leaves struct {
	cells    [lowersInPart][lowerCells]cell
	all      []leaf
	albedo   *parts.Albedo
	rowBytes int
}

var spareLeaves = sync.Pool{New: func() any { return new(leaves) }}

// sortLeaves sorts the blocks of part into cells. The caller must release the result.
func sortLeaves(part *volume.Volume, albedo *parts.Albedo) *leaves {
	l := spareLeaves.Get().(*leaves)
	l.albedo = albedo
	l.rowBytes = part.Layout().RowBytes()
	for block, rows := range part.BlockRows() {
		if block.Size == volume.BrickSize {
			l.addBrick(block, rows)
		} else {
			l.addTiles(block, rows)
		}
	}
	return l
}

// addTiles makes a tile of every cell in block, which is full of the one value in row.
func (l *leaves) addTiles(block volume.Block, row []byte) {
	tile := cell{voxels: leafVoxels, isTile: true, color: l.colorOf(row)}
	for x := 0; x < block.Size; x += leafSide {
		for y := 0; y < block.Size; y += leafSide {
			for z := 0; z < block.Size; z += leafSide {
				*l.cellAt(block.Min[0]+x, block.Min[1]+y, block.Min[2]+z) = tile
			}
		}
	}
}

func (l *leaves) release() {
	clear(l.all)
	clear(l.cells[:])
	l.all = l.all[:0]
	spareLeaves.Put(l)
}

// cellAt returns the cell that holds the voxel at x, y and z.
func (l *leaves) cellAt(x, y, z int) *cell {
	// A part is 2 lower nodes of 128 voxels wide, and a lower node 16 cells of 8 voxels.
	node := (((x >> 7) & 1) << 2) | (((y >> 7) & 1) << 1) | ((z >> 7) & 1)
	index := (((x >> 3) & 15) << 8) | (((y >> 3) & 15) << 4) | ((z >> 3) & 15)
	return &l.cells[node][index]
}

// colorOf returns the colour of row without its alpha, which the file does not hold.
func (l *leaves) colorOf(row []byte) parts.Color {
	if l.albedo == nil {
		return 0
	}
	return l.albedo.Of(row) & 0xffffff
}

// brickInLeaf returns which of its leaf's eight bricks holds the voxel at x, y and z.
func brickInLeaf(x, y, z int) int { return (x & 4) | ((y & 4) >> 1) | ((z & 4) >> 2) }

func (l *leaves) addBrick(brick volume.Block, rows []byte) {
	corner := brick.Min
	c := l.cellAt(corner[0], corner[1], corner[2])
	if c.leaf == 0 {
		l.all = append(l.all, leaf{})
		c.leaf = int32(len(l.all))
	}
	into := &l.all[c.leaf-1]
	index := brickInLeaf(corner[0], corner[1], corner[2])
	into.masks[index] = brick.Mask
	into.rows[index] = rows
	c.voxels += uint16(bits.OnesCount64(brick.Mask))
	if c.voxels == leafVoxels {
		c.color, c.isTile = l.oneColor(into)
	}
}

// oneColor reports whether all voxels of the leaf full have one colour, and returns it.
func (l *leaves) oneColor(full *leaf) (color parts.Color, isOne bool) {
	if l.albedo == nil {
		return 0, true
	}
	color = l.colorOf(full.rows[0])
	for _, rows := range full.rows {
		for ; len(rows) > 0; rows = rows[l.rowBytes:] {
			if l.colorOf(rows) != color {
				return 0, false
			}
		}
	}
	return color, true
}

// bitsOfByte maps the lowest byte of a brick's mask, in which a voxel has bit
// x + 4y + 16z, to a mask in which it has bit 16x + 4y + z.
var bitsOfByte = func() (table [256]uint64) {
	for value := range table {
		for bit := range 8 {
			x := bit & 3
			y := bit >> 2
			table[value] |= uint64((value>>bit)&1) << (16*x + 4*y)
		}
	}
	return table
}()

// mask returns the leaf's voxels as a word for each x, with bit 8y + z.
func (f *leaf) mask() (words [leafSide]uint64) {
	for index, mask := range f.masks {
		if mask == 0 {
			continue
		}
		// Swap x and z. Byte i of a brick's mask has two values of y at one z.
		var turned uint64
		for i := range 8 {
			y := 2 * (i & 1)
			z := i >> 1
			turned |= bitsOfByte[uint8(mask>>(8*i))] << (4*y + z)
		}
		// The brick's corner in the leaf.
		cornerX := index & 4
		cornerY := 2 * (index & 2)
		cornerZ := 4 * (index & 1)
		for x := range 4 {
			plane := (turned >> (16 * x)) & math.MaxUint16
			// Spread its four rows of four bits to the starts of four bytes.
			plane = (plane | (plane << 8)) & 0x00ff00ff
			plane = (plane | (plane << 4)) & 0x0f0f0f0f
			words[cornerX+x] |= plane << (8*cornerY + cornerZ)
		}
	}
	return words
}

// colorAt returns the colour of the voxel of f that has the given bit in word x of its mask.
func (l *leaves) colorAt(f *leaf, x, bit int) parts.Color {
	y := bit >> 3
	z := bit & 7
	index := brickInLeaf(x, y, z)
	rows := f.rows[index]
	if len(rows) > l.rowBytes { // each voxel has a row of its own
		bitInBrick := (x & 3) | ((y & 3) << 2) | ((z & 3) << 4)
		earlier := f.masks[index] & ((1 << bitInBrick) - 1)
		rows = rows[bits.OnesCount64(earlier)*l.rowBytes:]
	}
	return l.albedo.Of(rows)
}

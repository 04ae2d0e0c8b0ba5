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
	leaf   int32       // counting from 1
}

// leaves is a part, sorted into the cells of its lower nodes.
type leaves struct {
	cells    [lowersInPart][lowerCells]cell
	all      []leaf
	albedo   *parts.Albedo
	rowBytes int
}

var spareLeaves = sync.Pool{New: func() any { return new(leaves) }}

func sortLeaves(part *volume.Volume, albedo *parts.Albedo) *leaves {
	l := spareLeaves.Get().(*leaves)
	l.albedo, l.rowBytes = albedo, part.Layout().RowBytes()
	for block, rows := range part.BlockRows() {
		if block.Size == volume.BrickSize {
			l.addBrick(block, rows)
			continue
		}
		tile, across := cell{voxels: leafVoxels, isTile: true, color: l.colorOf(rows)}, block.Size/leafSide
		for i := range across * across * across {
			*l.cellAt(block.Min[0]+i/across/across*leafSide, block.Min[1]+i/across%across*leafSide, block.Min[2]+i%across*leafSide) = tile
		}
	}
	return l
}

func (l *leaves) release() {
	clear(l.all)
	clear(l.cells[:])
	l.all = l.all[:0]
	spareLeaves.Put(l)
}

func (l *leaves) cellAt(x, y, z int) *cell {
	return &l.cells[x>>7&1<<2|y>>7&1<<1|z>>7&1][x>>3&15<<8|y>>3&15<<4|z>>3&15]
}

func (l *leaves) colorOf(row []byte) parts.Color {
	if l.albedo == nil {
		return 0
	}
	return l.albedo.Of(row) & 0xffffff
}

func (l *leaves) addBrick(brick volume.Block, rows []byte) {
	x, y, z := brick.Min[0], brick.Min[1], brick.Min[2]
	c := l.cellAt(x, y, z)
	if c.leaf == 0 {
		l.all = append(l.all, leaf{})
		c.leaf = int32(len(l.all))
	}
	into, index := &l.all[c.leaf-1], x&4|y&4>>1|z&4>>2
	into.masks[index], into.rows[index] = brick.Mask, rows
	if c.voxels += uint16(bits.OnesCount64(brick.Mask)); c.voxels == leafVoxels {
		c.color, c.isTile = l.oneColor(into)
	}
}

func (l *leaves) oneColor(full *leaf) (color parts.Color, isOne bool) {
	color = l.colorOf(full.rows[0])
	for _, rows := range full.rows {
		for ; len(rows) > 0 && l.albedo != nil; rows = rows[l.rowBytes:] {
			if l.colorOf(rows) != color {
				return 0, false
			}
		}
	}
	return color, true
}

// bitsOfByte takes the lowest byte of a brick's mask to one in which x and z have
// changed places.
var bitsOfByte = func() (table [256]uint64) {
	for value := range table {
		for bit := range 8 {
			table[value] |= uint64(value>>bit&1) << (bit&3*16 + bit&4)
		}
	}
	return table
}()

// mask returns a word for each x, with bit 8y + z.
func (f *leaf) mask() (words [leafSide]uint64) {
	for index, mask := range f.masks {
		if mask == 0 {
			continue
		}
		var turned uint64
		for i := range 8 {
			turned |= bitsOfByte[uint8(mask>>(8*i))] << (i&1*8 + i>>1)
		}
		for x := range 4 {
			plane := turned >> (16 * x) & math.MaxUint16
			plane = (plane | plane<<8) & 0x00ff00ff
			plane = (plane | plane<<4) & 0x0f0f0f0f
			words[index&4+x] |= plane << (index&2*16 + index&1*4)
		}
	}
	return words
}

// colorAt takes a voxel of the leaf as the word and the bit of its mask.
func (l *leaves) colorAt(f *leaf, x, bit int) parts.Color {
	index := x&4 | bit>>4&2 | bit>>2&1
	rows := f.rows[index]
	if len(rows) > l.rowBytes {
		before := uint64(1)<<(x&3|bit>>3&3<<2|bit&3<<4) - 1
		rows = rows[bits.OnesCount64(f.masks[index]&before)*l.rowBytes:]
	}
	return l.albedo.Of(rows)
}

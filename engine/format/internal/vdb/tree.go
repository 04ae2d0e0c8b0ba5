package vdb

import (
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// innerNode is the start of an upper or a lower node: a mask of its children, one
// of its tiles, and the tiles' values. Its children follow it.
type innerNode struct {
	data     []byte
	maskSize int
}

func newInnerNode(cells, capacity int) innerNode {
	data := make([]byte, 2*cells/8, max(capacity, 2*cells/8+1))
	return innerNode{append(data, restIsBackground), cells / 8}
}

func (n *innerNode) addChild(cell int) { n.data[cell/8] |= 1 << (cell % 8) }

func (n *innerNode) addTile(cell int, g *grid, color parts.Color) {
	n.data[n.maskSize+cell/8] |= 1 << (cell % 8)
	n.data = g.appendValue(n.data, color)
}

// index is the grid's place in [lowerNode.offsets].
func (g *grid) index() int { return g.components / 3 }

// writeUpperLevels writes all of the grid down to its upper nodes, gives the lower
// nodes their offsets, and returns where the grid ends.
func (g *grid) writeUpperLevels(w *writer, s *survey, start int64) (end int64) {
	gridStart := start + int64(len(g.descriptor([3]int64{})))
	head := g.appendRoot(g.preamble(s), s)
	w.put(piece{gridStart, head})
	end = gridStart + int64(len(head))

	var children []*lowerNode
	cells := new([upperCells]*lowerNode)
	for _, r := range s.roots {
		if s.isTile(r) {
			continue
		}
		s.fillCells(cells, r)
		upper, first := newInnerNode(upperCells, 0), len(children)
		for cell, n := range cells {
			if n != nil && n.isTile {
				upper.addTile(cell, g, n.color)
			} else if n != nil && n.isChild() {
				upper.addChild(cell)
				children = append(children, n)
			}
		}
		data := append(appendInts(nil, r.corner[:]...), upper.data...)
		w.put(piece{end, data})
		end += int64(len(data))
		for _, n := range children[first:] {
			size, _ := g.sizes(n)
			n.offsets[g.index()].topology, end = end, end+size
		}
	}
	valuesStart := end
	for _, n := range children {
		_, size := g.sizes(n)
		n.offsets[g.index()].values, end = end, end+size
	}
	w.put(piece{start, g.descriptor([3]int64{gridStart, valuesStart, end})})
	return end
}

// appendRoot appends the start of the tree: its background of zeros, and the root's tiles.
func (g *grid) appendRoot(data []byte, s *survey) []byte {
	const buffers, active = 1, 1
	var tiles []byte
	count := 0
	for _, r := range s.roots {
		if s.isTile(r) {
			tiles, count = append(g.appendRootValue(appendInts(tiles, r.corner[:]...), s.colors[r.first]), active), count+1
		}
	}
	data = append(appendInts(data, buffers), make([]byte, 4*g.components)...)
	return append(appendInts(data, count, len(s.roots)-count), tiles...)
}

// encodeLowerLevels returns a part's lower nodes and leaves, for each grid.
func encodeLowerLevels(part *volume.Volume, albedo *parts.Albedo, nodes *[lowersInPart]lowerNode, grids []*grid) (pieces []piece) {
	l := sortLeaves(part, albedo)
	defer l.release()
	for i := range nodes {
		for _, g := range grids {
			if n := &nodes[i]; n.isChild() {
				topology, values := g.encodeLowerNode(l, &l.cells[i], n)
				pieces = append(pieces, piece{n.offsets[g.index()].topology, topology}, piece{n.offsets[g.index()].values, values})
			}
		}
	}
	return pieces
}

var densities = func() (data []byte) {
	for range leafVoxels {
		data = le.AppendUint16(data, halfOne)
	}
	return data
}()

func (g *grid) encodeLowerNode(l *leaves, cells *[lowerCells]cell, n *lowerNode) (topology, values []byte) {
	topologySize, valuesSize := g.sizes(n)
	lower := newInnerNode(lowerCells, int(topologySize))
	values, masks := make([]byte, 0, valuesSize), make([]byte, 0, int(n.leaves)*leafMaskSize)
	for i := range cells {
		switch c := &cells[i]; {
		case c.isTile:
			lower.addTile(i, g, c.color)
		case c.voxels > 0:
			lower.addChild(i)
			f := &l.all[c.leaf-1]
			mask := f.mask()
			for _, word := range mask {
				masks = le.AppendUint64(masks, word)
			}
			values = append(append(values, masks[len(masks)-leafMaskSize:]...), restIsBackground)
			if g.isDensity() {
				values = append(values, densities[:c.voxels*halfSize]...)
				continue
			}
			for x, word := range mask {
				for ; word != 0; word &= word - 1 {
					values = g.appendValue(values, l.colorAt(f, x, bits.TrailingZeros64(word)))
				}
			}
		}
	}
	return append(lower.data, masks...), values
}

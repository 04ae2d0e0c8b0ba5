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
	maskSize := cells / 8
	data := make([]byte, 2*maskSize, max(capacity, 2*maskSize+1))
	return innerNode{data: append(data, restIsBackground), maskSize: maskSize}
}

func (n *innerNode) addChild(cell int) { n.data[cell/8] |= 1 << (cell % 8) }

func (n *innerNode) addTile(cell int, g *grid, color parts.Color) {
	n.data[n.maskSize+cell/8] |= 1 << (cell % 8)
	n.data = g.appendValue(n.data, color)
}

// index returns the grid's place in [lowerNode.offsets].
func (g *grid) index() int {
	if g.isDensity() {
		return 0
	}
	return 1
}

// writeUpperLevels writes the grid from the offset start down to its upper nodes,
// gives the lower nodes their offsets, and returns where the grid ends.
func (g *grid) writeUpperLevels(w *writer, s *survey, start int64) (end int64, err error) {
	descriptorSize := len(g.descriptor([3]int64{}))
	gridStart := start + int64(descriptorSize)
	head := g.appendRoot(g.preamble(s), s)
	if err := w.put(piece{gridStart, head}); err != nil {
		return 0, err
	}
	end = gridStart + int64(len(head))

	// The topology: each upper node, followed by the places of its lower nodes.
	var allChildren []*lowerNode
	cells := new([upperCells]*lowerNode)
	for _, r := range s.roots {
		if s.isTile(r) {
			continue
		}
		s.fillCells(cells, r)
		data, children := g.encodeUpperNode(r.corner, cells)
		if err := w.put(piece{end, data}); err != nil {
			return 0, err
		}
		end += int64(len(data))
		for _, n := range children {
			size, _ := g.sizes(n)
			n.offsets[g.index()].topology = end
			end += size
		}
		allChildren = append(allChildren, children...)
	}

	// The places of the leaves' values.
	valuesStart := end
	for _, n := range allChildren {
		_, size := g.sizes(n)
		n.offsets[g.index()].values = end
		end += size
	}
	return end, w.put(piece{start, g.descriptor([3]int64{gridStart, valuesStart, end})})
}

// encodeUpperNode returns the bytes of the upper node at corner, and those of its
// cells that are its children.
func (g *grid) encodeUpperNode(
	corner volume.Coord, cells *[upperCells]*lowerNode,
) (data []byte, children []*lowerNode) {
	upper := newInnerNode(upperCells, 0)
	for cell, n := range cells {
		switch {
		case n == nil:
		case n.isTile:
			upper.addTile(cell, g, n.color)
		case n.isChild():
			upper.addChild(cell)
			children = append(children, n)
		}
	}
	data = appendInts(nil, corner[:]...)
	return append(data, upper.data...), children
}

// appendRoot appends the start of the tree: its background of zeros, and the root's tiles.
func (g *grid) appendRoot(data []byte, s *survey) []byte {
	const bufferCount = 1
	const active = 1
	var tiles []byte
	tileCount := 0
	for _, r := range s.roots {
		if s.isTile(r) {
			tiles = appendInts(tiles, r.corner[:]...)
			tiles = g.appendRootValue(tiles, s.colors[r.first])
			tiles = append(tiles, active)
			tileCount++
		}
	}
	background := make([]byte, 4*g.components)
	data = appendInts(data, bufferCount)
	data = append(data, background...)
	data = appendInts(data, tileCount, len(s.roots)-tileCount)
	return append(data, tiles...)
}

// encodeLowerLevels returns a part's lower nodes and leaves, for each grid.
func encodeLowerLevels(
	part *volume.Volume, albedo *parts.Albedo, nodes *[lowersInPart]lowerNode, grids []*grid,
) []piece {
	l := sortLeaves(part, albedo)
	defer l.release()
	var pieces []piece
	for i := range nodes {
		n := &nodes[i]
		if !n.isChild() {
			continue
		}
		for _, g := range grids {
			topology, values := g.encodeLowerNode(l, &l.cells[i], n)
			offsets := n.offsets[g.index()]
			pieces = append(pieces, piece{offsets.topology, topology}, piece{offsets.values, values})
		}
	}
	return pieces
}

// densities holds the values of a full leaf of the density grid.
var densities = func() (data []byte) {
	for range leafVoxels {
		data = le.AppendUint16(data, halfOne)
	}
	return data
}()

// encodeLowerNode returns the two pieces of n, whose content is cells. The mask of
// each leaf is in both.
func (g *grid) encodeLowerNode(l *leaves, cells *[lowerCells]cell, n *lowerNode) (topology, values []byte) {
	topologySize, valuesSize := g.sizes(n)
	lower := newInnerNode(lowerCells, int(topologySize))
	values = make([]byte, 0, valuesSize)
	masks := make([]byte, 0, int(n.leaves)*leafMaskSize)
	for i := range cells {
		c := &cells[i]
		if c.isTile {
			lower.addTile(i, g, c.color)
			continue
		}
		if c.voxels == 0 {
			continue
		}
		lower.addChild(i)
		f := &l.all[c.leaf-1]
		mask := f.mask()
		for _, word := range mask {
			masks = le.AppendUint64(masks, word)
		}
		values = append(values, masks[len(masks)-leafMaskSize:]...)
		values = append(values, restIsBackground)
		if g.isDensity() {
			values = append(values, densities[:c.voxels*halfSize]...)
			continue
		}
		for x, word := range mask {
			for ; word != 0; word &= word - 1 { // each set bit, from the lowest
				values = g.appendValue(values, l.colorAt(f, x, bits.TrailingZeros64(word)))
			}
		}
	}
	return append(lower.data, masks...), values
}

package vxk

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Sizes in a part's tree, in bytes.
const (
	nodeCountSize = 4
	nodeSize      = 16
	brickSize     = 8
	maxTreeSize   = nodeCountSize + (1+64+64*64)*nodeSize + 64*64*64*brickSize
)

// node says which of a cube's 4x4x4 cells are stored further down, and which are full.
type node struct{ children, full uint64 }

// encoded is an entry with the bytes of its part, not yet given a place.
type encoded struct {
	entry
	data []byte
}

func encode(cube volume.Cube, part *volume.Volume) encoded {
	row, full := parts.FullRow(part, cube)
	if full {
		return encoded{entry: newFullEntry(cube, row)}
	}
	rowBytes := part.Layout().RowBytes()
	t := treeEncoder{nodes: make([]node, 1)}
	rows := make([]byte, 0, min(int(part.Count())*rowBytes, 1<<20))
	for block, blockRows := range part.BlockRows() {
		fullOfOneRow := block.Mask == math.MaxUint64 && len(blockRows) == rowBytes
		t.add(block, fullOfOneRow)
		rows = append(rows, blockRows...)
	}
	data := compressor().EncodeAll(t.bytes(), nil)
	treeSize := len(data)
	data = compressor().EncodeAll(toPlanes(rows, rowBytes), data)
	e := entry{
		cube:     cube,
		voxels:   part.Count(),
		treeSize: int64(treeSize),
		size:     int64(len(data)),
		checksum: checksum(data),
	}
	return encoded{e, data}
}

// treeEncoder turns a part's blocks, in order, into nodes in pre-order.
type treeEncoder struct {
	nodes  []node
	bricks []byte
	open   [3]int // the latest node at each depth
}

// add descends from the root to the cell of block, and appends the nodes that are missing.
func (t *treeEncoder) add(block volume.Block, full bool) {
	for depth := 0; ; depth++ {
		shift := 6 - 2*depth // the cells at this depth are 1<<shift voxels wide
		n := &t.nodes[t.open[depth]]
		x := (block.Min[0] >> shift) & 3
		y := (block.Min[1] >> shift) & 3
		z := (block.Min[2] >> shift) & 3
		cell := uint64(1) << (x | (y << 2) | (z << 4))
		switch {
		case block.Size == 1<<shift && full:
			n.full |= cell
			return
		case block.Size == 1<<shift:
			n.children |= cell
			t.bricks = le.AppendUint64(t.bricks, block.Mask)
			return
		case n.children&cell == 0:
			n.children |= cell
			t.open[depth+1] = len(t.nodes)
			t.nodes = append(t.nodes, node{})
		}
	}
}

func (t *treeEncoder) bytes() []byte {
	data := make([]byte, 0, nodeCountSize+len(t.nodes)*nodeSize+len(t.bricks))
	data = le.AppendUint32(data, uint32(len(t.nodes)))
	for _, n := range t.nodes {
		data = le.AppendUint64(data, n.children)
		data = le.AppendUint64(data, n.full)
	}
	return append(data, t.bricks...)
}

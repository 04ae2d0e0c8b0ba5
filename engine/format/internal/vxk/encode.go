package vxk

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	nodeSize    = 16
	brickSize   = 8
	maxTreeSize = 4 + (1+64+64*64)*nodeSize + 64*64*64*brickSize
)

// node says which of a cube's 4x4x4 cells are stored further down, and which are full.
type node struct{ children, full uint64 }

// encoded is an entry with the bytes of its part, not yet given a place.
type encoded struct {
	entry
	data []byte
}

func encode(cube volume.Cube, part *volume.Volume) encoded {
	if row, full := parts.FullRow(part, cube); full {
		return encoded{entry: newFullEntry(cube, row)}
	}
	rowBytes := part.Layout().RowBytes()
	t := treeEncoder{nodes: make([]node, 1)}
	rows := make([]byte, 0, min(int(part.Count())*rowBytes, 1<<20))
	for block, blockRows := range part.BlockRows() {
		t.add(block, block.Mask == math.MaxUint64 && len(blockRows) == rowBytes)
		rows = append(rows, blockRows...)
	}
	data := compressor().EncodeAll(t.bytes(), nil)
	treeSize := len(data)
	data = compressor().EncodeAll(toPlanes(rows, rowBytes), data)
	return encoded{entry{cube: cube, voxels: part.Count(), treeSize: int64(treeSize), size: int64(len(data)), checksum: checksum(data)}, data}
}

// treeEncoder turns a part's blocks, in order, into nodes in pre-order.
type treeEncoder struct {
	nodes  []node
	bricks []byte
	open   [3]int // the latest node at each depth
}

func (t *treeEncoder) add(block volume.Block, full bool) {
	for depth := 0; ; depth++ {
		shift := 6 - 2*depth
		n := &t.nodes[t.open[depth]]
		cell := uint64(1) << (block.Min[0]>>shift&3 | block.Min[1]>>shift&3<<2 | block.Min[2]>>shift&3<<4)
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
			t.open[depth+1], t.nodes = len(t.nodes), append(t.nodes, node{})
		}
	}
}

func (t *treeEncoder) bytes() []byte {
	data := le.AppendUint32(make([]byte, 0, 4+len(t.nodes)*nodeSize+len(t.bricks)), uint32(len(t.nodes)))
	for _, n := range t.nodes {
		data = le.AppendUint64(le.AppendUint64(data, n.children), n.full)
	}
	return append(data, t.bricks...)
}

package vxk

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var errTree = errors.New("its tree is malformed")

// treeDecoder consumes a part's nodes, bricks and rows.
type treeDecoder struct {
	nodes, bricks decoder
	rows          []byte
	rowBytes      int
	voxels        int64
	builder       volume.Builder
}

// decode returns the voxels of an entry, from the bytes of its part.
func (e *entry) decode(data []byte, h header) (*volume.Volume, error) {
	if checksum(data) != e.checksum {
		return nil, errChecksum
	}
	t, err := openTree(data[:e.treeSize])
	if err != nil {
		return nil, err
	}
	t.rowBytes = h.layout.RowBytes()
	t.builder.Layout = h.layout
	blocks, rows := t.measure()
	if int64(rows) > e.voxels {
		return nil, errTree
	}
	planes, err := decompress(data[e.treeSize:], rows*t.rowBytes)
	if err != nil {
		return nil, err
	}
	if len(planes) != rows*t.rowBytes {
		return nil, fmt.Errorf("it has %d bytes for %d rows", len(planes), rows)
	}
	t.rows = toRows(planes, t.rowBytes)
	t.builder.Grow(blocks, rows)
	if err := t.walk(e.cube); err != nil {
		return nil, err
	}
	if len(t.nodes.data) > 0 || len(t.bricks.data) > 0 {
		return nil, errTree
	}
	if t.voxels != e.voxels {
		return nil, fmt.Errorf("it has %d voxels, where the index says %d", t.voxels, e.voxels)
	}
	return t.builder.Volume(h.grid)
}

// openTree decompresses a part's first frame: a count of nodes, the nodes, and the bricks.
func openTree(frame []byte) (*treeDecoder, error) {
	tree, err := decompress(frame, maxTreeSize)
	if err != nil {
		return nil, err
	}
	if len(tree)%brickSize != nodeCountSize {
		return nil, errTree
	}
	nodeCount := le.Uint32(tree)
	if int64(nodeCount) > int64(len(tree)/nodeSize) {
		return nil, errTree
	}
	t := &treeDecoder{bricks: decoder{data: tree[nodeCountSize:]}}
	t.nodes.data = t.bricks.bytes(int(nodeCount) * nodeSize)
	return t, nil
}

// measure returns how many blocks and rows the tree holds, without walking it. A
// full cell has one row, and a brick has one for each voxel.
func (t *treeDecoder) measure() (blocks, rows int) {
	for nodes := t.nodes.data; len(nodes) > 0; nodes = nodes[nodeSize:] {
		full := le.Uint64(nodes[8:])
		rows += bits.OnesCount64(full)
	}
	blocks = min(rows+len(t.bricks.data)/brickSize, bricksInPart)
	for bricks := t.bricks.data; len(bricks) > 0; bricks = bricks[brickSize:] {
		rows += bits.OnesCount64(le.Uint64(bricks))
	}
	return blocks, rows
}

// walk adds the voxels under the next node, which covers cube.
func (t *treeDecoder) walk(cube volume.Cube) error {
	var n node
	n.children = t.nodes.uint64()
	n.full = t.nodes.uint64()
	if n == (node{}) || n.children&n.full != 0 {
		return errTree
	}
	for cells := n.children | n.full; cells != 0; cells &= cells - 1 { // each set bit, from the lowest
		cell := bits.TrailingZeros64(cells)
		child := parts.Child(cube, cell)
		switch {
		case (n.full>>cell)&1 == 1:
			t.add(child, math.MaxUint64, 1)
		case child.Size == volume.BrickSize:
			mask := t.bricks.uint64()
			if mask == 0 {
				return errTree
			}
			t.add(child, mask, bits.OnesCount64(mask))
		default:
			if err := t.walk(child); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *treeDecoder) add(cube volume.Cube, mask uint64, rows int) {
	block := volume.Block{Min: cube.Min, Size: cube.Size, Mask: mask}
	t.builder.Add(block, t.rows[:rows*t.rowBytes]...)
	t.rows = t.rows[rows*t.rowBytes:]
	t.voxels += block.Count()
}

package tree

import (
	"slices"
	"sort"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// A tree that is made from a volume branches as the volume's blocks do: 4x4x4.
const (
	volumeBranchBits = 2
	volumeChildren   = 1 << (3 * volumeBranchBits)
)

// FromVolume returns the tree of v's voxels, with 4 children along each axis of a node.
//
// If solid is set, full blocks that are larger than a brick become full children. Otherwise
// they are expanded into bricks. A full brick always stays a brick.
func FromVolume(v *volume.Volume, solid bool) *Host {
	h := &Host{
		Shape: Shape{Dims: v.Grid().Dims, BranchBits: volumeBranchBits, Solid: solid},
		pool:  make([]cell, spirv.FirstCell),
		root:  spirv.BaseRoot,
	}
	header := h.header()
	copy(vk.Bytes(h.pool[spirv.HeaderCell:]), vk.BytesOf(&header))
	h.writeSubtree(h.root, h.Depth(), volume.Coord{}, slices.Collect(v.Blocks()))
	return h
}

// writeSubtree writes the node or brick at address, and appends all below it to the pool.
// The blocks are those of the volume that meet it, in the volume's order.
func (h *Host) writeSubtree(address, level int, corner volume.Coord, blocks []volume.Block) {
	if level == 0 {
		h.pool[address] = cellOf(blocks[0].Mask)
		return
	}
	childSide := h.Side(level - 1)
	childCells := h.blockCells(level - 1)
	var children [volumeChildren][]volume.Block
	h.distribute(&children, corner, childSide, blocks)

	// Flag and allocate the children, which lie one after the other.
	childAddress := len(h.pool)
	for child, own := range children[:] {
		word := child / childrenPerCell
		bit := uint32(1) << (child % childrenPerCell)
		if child%childrenPerCell == 0 {
			h.pool[address+word][firstChild] = uint32(len(h.pool))
		}
		if len(own) == 0 {
			continue
		}
		isFull := len(own) == 1 && own[0].Size >= childSide
		if isFull && h.Solid && level > 1 {
			h.pool[address+fullMaskCell][word] |= bit
			children[child] = nil
			continue
		}
		h.pool[address+word][childMask] |= bit
		h.pool = append(h.pool, make([]cell, childCells)...)
	}

	for child, own := range children[:] {
		if len(own) > 0 {
			childCorner := pass.ChildCorner(corner, child, volumeBranchBits, childSide)
			h.writeSubtree(childAddress, level-1, childCorner, own)
			childAddress += childCells
		}
	}
}

// distribute gives each child of the node at corner the blocks that meet it. A child outside
// the grid gets none.
func (h *Host) distribute(children *[volumeChildren][]volume.Block, corner volume.Coord, childSide int, blocks []volume.Block) {
	grid := pass.Whole(h.Dims)
	for child := 0; child < volumeChildren && len(blocks) > 0; child++ {
		cube, inGrid := grid.Intersect(pass.ChildCorner(corner, child, volumeBranchBits, childSide), childSide)
		if !inGrid {
			continue
		}
		if blocks[0].Size > childSide { // one full block covers the whole node
			children[child] = blocks[:1]
			continue
		}
		// The blocks are in the children's order, so those of this child come first.
		count := sort.Search(len(blocks), func(i int) bool { return blocks[i].Min.Compare(cube.Last) > 0 })
		children[child] = blocks[:count]
		blocks = blocks[count:]
	}
}

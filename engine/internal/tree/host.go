package tree

import (
	"errors"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var errDamaged = errors.New("the device returned a damaged tree: try another with Config.Device")

// fullChild is the address that a [Visitor] gets for a full child, which has no cells.
const fullChild = -1

// Host is a tree in the host's memory, laid out as on the device. It comes from [Pass.Read]
// or from [FromVolume].
type Host struct {
	Shape
	pool []cell
	root int // its address
}

// Cells returns the size of the pool in cells, which is above every address.
func (h *Host) Cells() int { return len(h.pool) }

// Visitor is told about a node or a brick: its first voxel, its level and its address. For
// a full child, address is -1.
type Visitor func(corner volume.Coord, level, address int)

// Visit calls visit for each block at the given level, and for each full child at that level
// or above, depth first. It fails if the tree points outside its pool.
func (h *Host) Visit(level int, visit Visitor) error {
	intact := h.walk(h.root, h.Depth(), volume.Coord{}, level, visit)
	if !intact {
		return errDamaged
	}
	return nil
}

// walk visits the subtree at address, down to lastLevel. It reports whether all of it is in the pool.
func (h *Host) walk(address, level int, corner volume.Coord, lastLevel int, visit Visitor) (intact bool) {
	if address+h.blockCells(level) > len(h.pool) {
		return false
	}
	if level <= lastLevel {
		visit(corner, level, address)
		return true
	}
	childSide := h.Side(level - 1)
	childCells := h.blockCells(level - 1)
	for i, c := range h.pool[address:][:h.maskCells()] {
		stored := c[childMask]
		var full uint32
		if h.Solid {
			full = h.pool[address+fullMaskCell][i]
		}
		childAddress := int(c[firstChild])
		for left := stored | full; left != 0; left &= left - 1 { // each step clears the lowest bit
			lowestBit := left & -left
			child := childrenPerCell*i + bits.TrailingZeros32(left)
			childCorner := pass.ChildCorner(corner, child, h.BranchBits, childSide)
			if stored&lowestBit == 0 {
				visit(childCorner, level-1, fullChild)
				continue
			}
			intact := h.walk(childAddress, level-1, childCorner, lastLevel, visit)
			if !intact {
				return false
			}
			childAddress += childCells
		}
	}
	return true
}

// Brick returns the brick at address, whose first voxel is corner.
func (h *Host) Brick(corner volume.Coord, address int) volume.Block {
	return volume.Block{Min: corner, Size: volume.BrickSize, Mask: h.pool[address].mask()}
}

// FullChildren returns a bit for each full child of the node at address. The tree must be solid.
func (h *Host) FullChildren(address int) uint64 { return h.pool[address+fullMaskCell].mask() }

// Occupancy returns the tree's voxels as a volume on grid, without channels. Full children
// may reach beyond window, the part of the grid that the tree was built for, and are cut to it.
func (h *Host) Occupancy(grid volume.Grid, window pass.Window) (*volume.Volume, error) {
	var b volume.Builder
	b.Grow(len(h.pool), 0)
	err := h.Visit(0, func(corner volume.Coord, level, address int) {
		if address == fullChild {
			window.AddFullBlock(&b, corner, h.Side(level))
		} else {
			b.Add(h.Brick(corner, address))
		}
	})
	if err != nil {
		return nil, err
	}
	return b.Volume(grid)
}

// Subtract clears in h the voxels of other's bricks, and other's full children. Both must be
// solid trees with the same blocks at the same addresses.
func (h *Host) Subtract(other *Host) error {
	for level := range other.Depth() + 1 {
		err := other.Visit(level, func(_ volume.Coord, _, address int) {
			if address == fullChild {
				return // it is a bit of its parent, and is cleared there
			}
			if level > 0 {
				address += fullMaskCell
			}
			h.pool[address] = cellOf(h.pool[address].mask() &^ other.pool[address].mask())
		})
		if err != nil {
			return err
		}
	}
	return nil
}

package tree

import (
	"errors"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

var errDamaged = errors.New("the device returned a damaged tree: try another with --device")

// Copy is a tree on the host.
type Host struct {
	Shape
	pool [][2]uint32
	root int
}

// Read copies the tree of the last finished frame.
func (p *Pass) Read() (*Host, error) {
	used, root := spirv.FirstCell+p.base.room.Used, spirv.BaseRoot
	if p.overlaid {
		used, root = p.overlayStart()+p.overlay.room.Used, spirv.OverlayRoot
	}
	c := &Host{p.Shape, make([][2]uint32, used), root}
	return c, p.Pool.Read(0, vk.Bytes(c.pool))
}

// Cells returns a number above every address in use.
func (c *Host) Cells() int { return len(c.pool) }

// Visitor is told about a node or a brick. Its address is -1 for a full child.
type Visitor func(corner volume.Coord, level, address int)

// Visit goes down to a level, and visits what is there and the full children above.
func (c *Host) Visit(level int, visit Visitor) error {
	if !c.walk(c.root, c.Depth(), volume.Coord{}, level, visit) {
		return errDamaged
	}
	return nil
}

// walk reports whether all that it meets is in the pool.
func (c *Host) walk(address, level int, corner volume.Coord, until int, visit Visitor) bool {
	if address+c.cells(level) > len(c.pool) {
		return false
	}
	if level <= until {
		visit(corner, level, address)
		return true
	}
	side, size := c.Side(level-1), c.cells(level-1)
	for i, cell := range c.pool[address:][:c.maskCells()] {
		var full uint32
		if c.Solid {
			full = c.pool[address+2][i]
		}
		next := int(cell[1])
		for mask := cell[0] | full; mask != 0; mask &= mask - 1 {
			at := pass.ChildCorner(corner, 32*i+bits.TrailingZeros32(mask), c.BranchBits, side)
			if cell[0]&mask&-mask == 0 {
				visit(at, level-1, -1)
			} else if next += size; !c.walk(next-size, level-1, at, until, visit) {
				return false
			}
		}
	}
	return true
}

// Brick returns the brick at an address.
func (c *Host) Brick(corner volume.Coord, address int) volume.Block {
	return volume.Block{Min: corner, Size: volume.BrickSize, Mask: uint64(c.pool[address][0]) | uint64(c.pool[address][1])<<32}
}

// Occupancy returns the voxels in a window, without channels.
func (c *Host) Occupancy(grid volume.Grid, window pass.Window) (*volume.Volume, error) {
	var b volume.Builder
	b.Grow(len(c.pool), 0)
	err := c.Visit(0, func(corner volume.Coord, level, address int) {
		if address < 0 {
			window.Fill(&b, corner, c.Side(level))
		} else {
			b.Add(c.Brick(corner, address))
		}
	})
	if err != nil {
		return nil, err
	}
	return b.Volume(grid)
}

// Subtract clears the voxels of a solid tree with the same nodes: those of its bricks,
// and its full children.
func (c *Host) Subtract(other *Host) error {
	for level := range other.Depth() + 1 {
		err := other.Visit(level, func(_ volume.Coord, _, address int) {
			if address < 0 {
				return
			}
			if level > 0 {
				address += 2 // the cell of full children
			}
			c.pool[address][0] &^= other.pool[address][0]
			c.pool[address][1] &^= other.pool[address][1]
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// FullChildren returns a bit for each full child of a solid tree's node.
func (c *Host) FullChildren(address int) uint64 {
	return uint64(c.pool[address+2][0]) | uint64(c.pool[address+2][1])<<32
}

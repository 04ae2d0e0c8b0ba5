package tree

import (
	"slices"
	"sort"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Lay returns the tree of a volume, with 4 children a side. Unless it is to be
// solid, its full blocks become bricks. A full brick always stays one.
func FromVolume(v *volume.Volume, solid bool) *Host {
	c := &Host{Shape{v.Grid().Dims, 2, solid}, make([][2]uint32, spirv.FirstCell), spirv.BaseRoot}
	header := c.header(spirv.BaseRoot)
	copy(vk.Bytes(c.pool[spirv.HeaderCell:]), vk.BytesOf(&header))
	c.lay(spirv.BaseRoot, c.Depth(), volume.Coord{}, slices.Collect(v.Blocks()))
	return c
}

// lay writes the node or brick at an address, from the blocks that meet it.
func (c *Host) lay(address, level int, corner volume.Coord, blocks []volume.Block) {
	if level == 0 {
		c.pool[address] = [2]uint32{uint32(blocks[0].Mask), uint32(blocks[0].Mask >> 32)}
		return
	}
	side := c.Side(level - 1)
	var children [64][]volume.Block
	for child := 0; child < 64 && len(blocks) > 0; child++ {
		count := 1
		cube, inGrid := pass.Whole(c.Dims).Intersect(pass.ChildCorner(corner, child, 2, side), side)
		if !inGrid {
			continue
		}
		if blocks[0].Size <= side {
			count = sort.Search(len(blocks), func(i int) bool { return blocks[i].Min.Compare(cube.Last) > 0 })
		}
		if children[child] = blocks[:count]; blocks[0].Size <= side {
			blocks = blocks[count:]
		}
		if count == 1 && c.Solid && level > 1 && children[child][0].Size >= side {
			c.pool[address+2][child/32] |= 1 << (child % 32)
			children[child] = nil
		} else if count > 0 {
			c.pool[address+child/32][0] |= 1 << (child % 32)
		}
	}
	next := len(c.pool)
	for child, own := range children {
		if child%32 == 0 {
			c.pool[address+child/32][1] = uint32(len(c.pool))
		}
		if len(own) > 0 {
			c.pool = append(c.pool, make([][2]uint32, c.cells(level-1))...)
		}
	}
	for child, own := range children {
		if len(own) > 0 {
			c.lay(next, level-1, pass.ChildCorner(corner, child, 2, side), own)
			next += c.cells(level - 1)
		}
	}
}

// Load makes the tree a copy that [Lay] made.
func (p *Pass) Upload(r *pass.Recorder, c *Host) {
	cells := len(c.pool) - spirv.FirstCell
	p.Shape, p.overlaid, p.base.bricks = c.Shape, false, cells
	p.base.room = pass.Capacity{Size: cells, Used: cells}
	r.Upload(&p.Pool, "tree's nodes", vk.Bytes(c.pool))
}

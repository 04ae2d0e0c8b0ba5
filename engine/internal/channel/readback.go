package channel

import (
	"cmp"
	"errors"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Read returns the voxels of the last finished frame, with the channels of a layout:
// the library's Layout, or all that it has Stored.
func (p *Pass) Read(lib *Library, layout volume.Layout, t *tree.Host, overlaid bool, grid volume.Grid) (*volume.Volume, error) {
	count, stored, wanted := p.rows[0].Used, lib.Stored.RowBytes(), layout.RowBytes()
	if overlaid {
		count = p.rows[0].Size + p.rows[1].Used
	}
	links, rows := make([]uint32, t.Cells()), make([]byte, count*stored)
	if err := cmp.Or(p.Links.Read(0, vk.Bytes(links)), p.Values.Read(0, rows)); err != nil {
		return nil, err
	}
	for i := 1; i < count && wanted < stored; i++ {
		copy(rows[i*wanted:], rows[i*stored:][:wanted])
	}
	b, damaged := volume.Builder{Layout: layout}, false
	b.Grow(t.Cells(), p.rows[0].Used)
	err := t.Visit(0, func(corner volume.Coord, _, address int) {
		brick, first := t.Brick(corner, address), int(links[address])
		end := first + bits.OnesCount64(brick.Mask)
		if damaged = damaged || end > count; !damaged {
			b.Add(brick, rows[first*wanted:end*wanted]...)
		}
	})
	if damaged {
		err = errors.New("the device returned damaged channels: try another with --device")
	}
	if err != nil {
		return nil, err
	}
	return b.Volume(grid)
}

// ReadLevel returns the bricks, at level 0, or the nodes of a level, as the voxels
// of a coarser grid. If there are channels, they must have been filtered.
func (p *Pass) ReadLevel(lib *Library, t *tree.Host, level int, grid volume.Grid) (*volume.Volume, error) {
	side, stored, wanted := t.Side(level), lib.Stored.RowBytes()+4, lib.Layout.RowBytes()
	rows := make([]byte, t.Cells()*stored)
	if wanted > 0 {
		if err := p.Levels.Read(0, rows); err != nil {
			return nil, err
		}
	}
	b := volume.Builder{Layout: lib.Layout}
	err := t.Visit(level, func(corner volume.Coord, _, address int) {
		b.Set(corner[0]/side, corner[1]/side, corner[2]/side, rows[address*stored:][:wanted]...)
	})
	if err != nil {
		return nil, err
	}
	return b.Volume(grid.Coarser(side))
}

package channel

import (
	"errors"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

var errDamaged = errors.New("the device returned damaged channels: try another with Config.Device")

// Read returns the voxels of t, the tree of the last finished frame, as a volume on grid. layout
// says which channels it gets, and is either lib.Layout or lib.Stored.
func (p *Pass) Read(lib *Library, layout volume.Layout, t *tree.Host, grid volume.Grid) (*volume.Volume, error) {
	links := make([]uint32, t.Cells())
	if err := p.Links.Read(0, vk.Bytes(links)); err != nil {
		return nil, err
	}
	rowCount := p.space.End()
	rowBytes := layout.RowBytes()
	rows, err := p.readRows(rowCount, lib.Stored.RowBytes(), rowBytes)
	if err != nil {
		return nil, err
	}

	b := volume.Builder{Layout: layout}
	b.Grow(t.Cells(), p.space.Live())
	damaged := false
	err = t.Visit(0, func(corner volume.Coord, _, address int) {
		brick := t.Brick(corner, address)
		first := int(links[address])
		end := first + bits.OnesCount64(brick.Mask)
		if damaged || end > rowCount {
			damaged = true
			return
		}
		b.Add(brick, rows[first*rowBytes:end*rowBytes]...)
	})
	if damaged {
		return nil, errDamaged
	}
	if err != nil {
		return nil, err
	}
	return b.Volume(grid)
}

// readRows reads count rows of storedBytes each, and packs the first wantedBytes of each together.
func (p *Pass) readRows(count, storedBytes, wantedBytes int) ([]byte, error) {
	rows := make([]byte, count*storedBytes)
	if err := p.Values.Read(0, rows); err != nil {
		return nil, err
	}
	if wantedBytes < storedBytes {
		for i := 1; i < count; i++ {
			copy(rows[i*wantedBytes:], rows[i*storedBytes:][:wantedBytes])
		}
	}
	return rows, nil
}

// ReadLevel returns one level of t as a volume that is coarser than grid. Its voxels are the bricks
// at level 0, and the nodes above that. If lib has channels, [Pass.BuildLevels] must have run.
func (p *Pass) ReadLevel(lib *Library, t *tree.Host, level int, grid volume.Grid) (*volume.Volume, error) {
	entryBytes := lib.levelEntryBytes()
	rowBytes := lib.Layout.RowBytes()
	entries := make([]byte, t.Cells()*entryBytes)
	if rowBytes > 0 {
		if err := p.Levels.Read(0, entries); err != nil {
			return nil, err
		}
	}

	side := t.Side(level)
	b := volume.Builder{Layout: lib.Layout}
	err := t.Visit(level, func(corner volume.Coord, _, address int) {
		row := entries[address*entryBytes:][:rowBytes]
		b.Set(corner[0]/side, corner[1]/side, corner[2]/side, row...)
	})
	if err != nil {
		return nil, err
	}
	return b.Volume(grid.Coarser(side))
}

package tree

import (
	"errors"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Blocks copies the tree to the host, and hands over each of its bricks.
func (p *Pass) Blocks(t Tally, add func(volume.Block, ...byte)) error {
	w := walker{Shape: p.shape, cells: make([][2]uint32, t.pool.Top), add: add}
	if err := p.Pool.Read(0, vk.Bytes(w.cells)); err != nil {
		return err
	}
	if !w.walk(spirv.FirstCell, w.Depth, volume.Coord{}) {
		return errors.New("the device returned a damaged tree: try another with --device")
	}
	return nil
}

type walker struct {
	Shape
	cells [][2]uint32
	add   func(volume.Block, ...byte)
}

// walk visits the node at a cell, which has so many levels below it, and reports
// whether all of it is in the pool.
func (w *walker) walk(at, below int, corner volume.Coord) bool {
	if at+w.size(below) > len(w.cells) {
		return false
	}
	if below == 0 {
		w.add(volume.Block{Min: corner, Size: volume.BrickSize, Mask: uint64(w.cells[at][0]) | uint64(w.cells[at][1])<<32})
		return true
	}
	side, last := volume.BrickSize<<((below-1)*w.BranchBits), 1<<w.BranchBits-1
	for i, cell := range w.cells[at:][:w.NodeCells()] {
		next := int(cell[1])
		for mask := cell[0]; mask != 0; mask &= mask - 1 {
			child := 32*i + bits.TrailingZeros32(mask)
			x, y, z := child&last, child>>w.BranchBits&last, child>>(2*w.BranchBits)
			if !w.walk(next, below-1, volume.Coord{corner[0] + x*side, corner[1] + y*side, corner[2] + z*side}) {
				return false
			}
			next += w.size(below - 1)
		}
	}
	return true
}

func (w *walker) size(below int) int {
	if below == 0 {
		return 1
	}
	return w.NodeCells()
}

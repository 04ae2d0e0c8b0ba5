package volume

import (
	"fmt"
	"math/bits"
)

// PartSize is the side of the cubes in which a [Source] is read, in voxels.
const PartSize = 256

// Cube is an aligned cube of the grid. It may reach beyond the grid's far side.
type Cube struct {
	Min  Coord // a multiple of Size
	Size int   // a power of 4
}

// Source is a volume that is read a part at a time, so that it need not fit in
// memory. A [Volume] is one. It is safe for concurrent use.
type Source interface {
	Grid() Grid
	Layout() Layout
	Count() int64

	// Cubes returns disjoint cubes that hold all set voxels, in the order of
	// [Volume.Voxels]. Each has some, and is [PartSize] wide, unless it is larger
	// and full of one value.
	Cubes() []Cube

	// Part returns the voxels in any cube that is at least PartSize wide, on the
	// whole grid.
	Part(Cube) (*Volume, error)
}

// Cubes is that of [Source].
func (v *Volume) Cubes() []Cube {
	if v.count == 0 {
		return nil
	}
	return v.appendCubes(nil, v.root)
}

func (v *Volume) appendCubes(cubes []Cube, p place) []Cube {
	if p.cellSide() < PartSize {
		return append(cubes, Cube{p.corner, PartSize})
	}
	n := v.node(p)
	for cells := n.children | n.full; cells != 0; cells &= cells - 1 {
		if cell := bits.TrailingZeros64(cells); n.full>>cell&1 == 1 {
			cubes = append(cubes, Cube{p.corner.offset(cell, p.cellSide()), p.cellSide()})
		} else {
			cubes = v.appendCubes(cubes, v.child(p, cell))
		}
	}
	return cubes
}

// Part is that of [Source]. The result shares v's memory.
func (v *Volume) Part(cube Cube) (*Volume, error) {
	if err := (Block{cube.Min, cube.Size, allBits}).validate(); err != nil || cube.Size < PartSize {
		return nil, fmt.Errorf("the cube of side %d at %v is not a part of a volume", cube.Size, cube.Min)
	}
	b, p := Builder{Layout: v.layout}, v.root
	if cube.Min.differingBits(p.corner) >= max(cube.Size, 4*p.cellSide()) {
		return b.Volume(v.grid)
	}
	for p.cellSide() >= cube.Size {
		n, cell := v.node(p), cube.Min.cell(p.level)
		if n.full>>cell&1 == 1 {
			b.Add(Block{cube.Min, cube.Size, allBits}, v.fullRow(p, cell)...)
		}
		if n.children>>cell&1 == 0 {
			return b.Volume(v.grid)
		}
		p = v.child(p, cell)
	}
	part := *v
	part.root, part.count = p, 0
	for block := range part.Blocks() {
		part.count += block.Count()
	}
	return &part, nil
}

// Collect reads all of a source into memory.
func Collect(s Source) (*Volume, error) {
	if v, inMemory := s.(*Volume); inMemory {
		return v, nil
	}
	b := Builder{Layout: s.Layout()}
	for _, cube := range s.Cubes() {
		part, err := s.Part(cube)
		if err != nil {
			return nil, err
		}
		b.AddVolume(part)
	}
	return b.Volume(s.Grid())
}

package volume

import "fmt"

// PartSize is the side of the cubes in which a [Source] is read, in voxels.
const PartSize = 256

// Cube is an aligned cube of the grid. It may reach beyond the grid's far side.
type Cube struct {
	Min  Coord // its least voxel; each index is a multiple of Size
	Size int   // its side in voxels: a power of 4, at most MaxDim
}

// Source is a volume that is read a part at a time, so that it need not fit in
// memory. A [Volume] is one. It is safe for concurrent use.
type Source interface {
	// Grid returns the grid that the voxels lie on.
	Grid() Grid

	// Layout returns the channels. The caller must not change the slice.
	Layout() Layout

	// Count returns the number of voxels that are set, in all parts together.
	Count() int64

	// Cubes returns disjoint cubes that hold all set voxels, in the order of
	// [Volume.Voxels]. Each has some, and is [PartSize] wide, unless it is larger
	// and full of one value.
	Cubes() []Cube

	// Part returns the voxels in a cube, as a volume on the whole grid. The cube need not
	// be one of Cubes, but must be at least [PartSize] wide.
	Part(Cube) (*Volume, error)
}

// Cubes returns disjoint cubes that hold all set voxels, as [Source] describes them.
func (v *Volume) Cubes() []Cube {
	if v.count == 0 {
		return nil
	}
	return v.appendCubes(nil, v.root)
}

func (v *Volume) appendCubes(cubes []Cube, at cursor) []Cube {
	side := at.cellSide()
	if side < PartSize {
		return append(cubes, Cube{Min: at.corner, Size: PartSize})
	}
	n := v.node(at)
	for cells := n.children | n.full; cells != 0; cells = dropFirstCell(cells) {
		cell := firstCell(cells)
		if hasCell(n.full, cell) {
			cubes = append(cubes, Cube{Min: at.corner.offset(cell, side), Size: side})
		} else {
			cubes = v.appendCubes(cubes, v.child(at, cell))
		}
	}
	return cubes
}

// Part returns the voxels in cube, as a volume on the whole grid that shares v's memory.
// It fails if cube breaks the rules of [Cube], or is less than [PartSize] wide.
func (v *Volume) Part(cube Cube) (*Volume, error) {
	block := fullBlock(cube.Min, cube.Size)
	if block.validate() != nil || cube.Size < PartSize {
		return nil, fmt.Errorf("the cube of side %d at %v is not a part of a volume", cube.Size, cube.Min)
	}
	// A cube that is empty or full has no node to share, so its volume is built.
	b := Builder{Layout: v.layout}
	at := v.root
	if !cube.Min.sharesCube(at.corner, max(cube.Size, at.cubeSide())) {
		return b.Volume(v.grid)
	}
	for at.cellSide() >= cube.Size {
		n := v.node(at)
		cell := cube.Min.cell(at.level)
		if hasCell(n.full, cell) {
			b.Add(block, v.fullRow(at, cell)...)
		}
		if !hasCell(n.children, cell) {
			return b.Volume(v.grid)
		}
		at = v.child(at, cell)
	}
	return v.subtree(at), nil
}

// subtree returns the volume of the voxels below root.
func (v *Volume) subtree(root cursor) *Volume {
	part := *v
	part.root = root
	part.count = 0
	for block := range part.Blocks() {
		part.count += block.Count()
	}
	return &part
}

// Collect reads all of source into memory. A source that is a [Volume] is returned as it is.
func Collect(source Source) (*Volume, error) {
	if v, inMemory := source.(*Volume); inMemory {
		return v, nil
	}
	b := Builder{Layout: source.Layout()}
	for _, cube := range source.Cubes() {
		part, err := source.Part(cube)
		if err != nil {
			return nil, err
		}
		b.AddVolume(part)
	}
	return b.Volume(source.Grid())
}

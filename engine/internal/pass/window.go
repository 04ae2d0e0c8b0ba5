package pass

import "github.com/voxkiln/voxkiln/engine/volume"

// A [volume.Block] has 4x4x4 cells: 2^blockBits along each axis.
const (
	blockBits  = 2
	blockSide  = 1 << blockBits
	blockCells = blockSide * blockSide * blockSide
)

// Window is the box of voxels from First to Last, both included.
type Window struct{ First, Last volume.Coord }

// Whole returns the window that covers a grid of dims voxels.
func Whole(dims [3]int) Window {
	return Window{Last: volume.Coord{dims[0] - 1, dims[1] - 1, dims[2] - 1}}
}

// Size returns the number of voxels along each axis.
func (w Window) Size() [3]int {
	return [3]int{w.Last[0] - w.First[0] + 1, w.Last[1] - w.First[1] + 1, w.Last[2] - w.First[2] + 1}
}

// Side returns the number of voxels along the longest axis.
func (w Window) Side() int {
	size := w.Size()
	return max(size[0], size[1], size[2])
}

// Volume returns the number of voxels.
func (w Window) Volume() int {
	size := w.Size()
	return size[0] * size[1] * size[2]
}

// Union returns the smallest window that holds w and other.
func (w Window) Union(other Window) Window {
	for axis := range 3 {
		w.First[axis] = min(w.First[axis], other.First[axis])
		w.Last[axis] = max(w.Last[axis], other.Last[axis])
	}
	return w
}

// Holds reports whether all of other lies in w.
func (w Window) Holds(other Window) bool { return w.Union(other) == w }

// Within returns the part of w in other, and whether there is such a part.
func (w Window) Within(other Window) (Window, bool) {
	for axis := range 3 {
		w.First[axis] = max(w.First[axis], other.First[axis])
		w.Last[axis] = min(w.Last[axis], other.Last[axis])
		if w.First[axis] > w.Last[axis] {
			return w, false
		}
	}
	return w, true
}

// Without returns the voxels of w that are not in other, as up to six windows that do not overlap.
func (w Window) Without(other Window) []Window {
	hole, meets := w.Within(other)
	if !meets {
		return []Window{w}
	}
	var slabs []Window
	for axis := range 3 {
		if w.First[axis] < hole.First[axis] {
			before := w
			before.Last[axis] = hole.First[axis] - 1
			slabs = append(slabs, before)
		}
		if w.Last[axis] > hole.Last[axis] {
			after := w
			after.First[axis] = hole.Last[axis] + 1
			slabs = append(slabs, after)
		}
		w.First[axis] = hole.First[axis]
		w.Last[axis] = hole.Last[axis]
	}
	return slabs
}

// Aligned returns w grown to whole cubes of the given side, a power of 2.
func (w Window) Aligned(side int) Window {
	for axis := range 3 {
		w.First[axis] &^= side - 1
		w.Last[axis] |= side - 1
	}
	return w
}

// Shifted returns w moved by offset voxels.
func (w Window) Shifted(offset Offset) Window {
	for axis := range 3 {
		w.First[axis] += offset[axis]
		w.Last[axis] += offset[axis]
	}
	return w
}

// Offset is a distance along each axis, in voxels.
type Offset [3]int

// Minus returns the offset from other to o.
func (o Offset) Minus(other Offset) Offset {
	return Offset{o[0] - other[0], o[1] - other[1], o[2] - other[2]}
}

// Reversed returns the offset that undoes o.
func (o Offset) Reversed() Offset { return Offset{}.Minus(o) }

// Intersect returns the part of w in the cube that starts at corner and is side voxels
// wide, and whether there is such a part.
func (w Window) Intersect(corner volume.Coord, side int) (Window, bool) {
	last := volume.Coord{corner[0] + side - 1, corner[1] + side - 1, corner[2] + side - 1}
	return w.Within(Window{First: corner, Last: last})
}

// AddFullBlock adds to b the voxels of w that lie in a full block, each with the channels in row.
// The block starts at corner, and its side is a power of 4, from 4 up.
func (w Window) AddFullBlock(b *volume.Builder, corner volume.Coord, side int, row ...byte) {
	part, meets := w.Intersect(corner, side)
	if !meets {
		return
	}
	switch {
	case part.Size() == [3]int{side, side, side}:
		b.Add(volume.Block{Min: corner, Size: side, Mask: ^uint64(0)}, row...)
	case side == volume.BrickSize:
		b.Add(volume.Block{Min: corner, Size: side, Mask: part.brickMask()}, row...)
	default:
		childSide := side / blockSide
		for child := range blockCells {
			w.AddFullBlock(b, ChildCorner(corner, child, blockBits, childSide), childSide, row...)
		}
	}
}

// brickMask returns the voxels of a window that lies within one brick, as the brick's mask.
func (w Window) brickMask() uint64 {
	const inBrick = volume.BrickSize - 1
	x, y, z := w.First[0]&inBrick, w.First[1]&inBrick, w.First[2]&inBrick
	size := w.Size()
	rowAlongX := (uint64(1) << size[0]) - 1

	var mask uint64
	for dz := range size[2] {
		for dy := range size[1] {
			mask |= rowAlongX << (x + 4*(y+dy) + 16*(z+dz))
		}
	}
	return mask
}

// ChildCorner returns the first voxel of a child of the node that starts at corner. The node
// has 2^bits children along each axis, numbered with x changing fastest, and each of them is
// side voxels wide.
func ChildCorner(corner volume.Coord, child, bits, side int) volume.Coord {
	axisMask := (1 << bits) - 1
	x := child & axisMask
	y := (child >> bits) & axisMask
	z := child >> (2 * bits)
	return volume.Coord{corner[0] + x*side, corner[1] + y*side, corner[2] + z*side}
}

// Stamps returns how many stamps of 4x4 columns along z the window has. It must start at a brick.
func (w Window) Stamps() int {
	size := w.Size()
	return CeilDiv(size[0], volume.BrickSize) * CeilDiv(size[1], volume.BrickSize)
}

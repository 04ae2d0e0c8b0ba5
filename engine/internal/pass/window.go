package pass

import "github.com/voxkiln/voxkiln/engine/volume"

// Window is the voxels from First to Last.
type Window struct{ First, Last volume.Coord }

// Whole returns the window of all of a grid.
func Whole(dims [3]int) Window {
	return Window{Last: volume.Coord{dims[0] - 1, dims[1] - 1, dims[2] - 1}}
}

// Size returns the number of voxels along each axis.
func (w Window) Size() [3]int {
	return [3]int{w.Last[0] - w.First[0] + 1, w.Last[1] - w.First[1] + 1, w.Last[2] - w.First[2] + 1}
}

// Side returns the length of the longest side.
func (w Window) Side() int {
	size := w.Size()
	return max(size[0], size[1], size[2])
}

// Cut returns the part of the window in a cube, and whether there is any.
func (w Window) Intersect(corner volume.Coord, side int) (Window, bool) {
	for a := range 3 {
		if w.First[a], w.Last[a] = max(w.First[a], corner[a]), min(w.Last[a], corner[a]+side-1); w.First[a] > w.Last[a] {
			return w, false
		}
	}
	return w, true
}

// Fill adds the part of a full block that lies in the window. The block's side is a
// power of 4, from 4 up.
func (w Window) Fill(b *volume.Builder, corner volume.Coord, side int, row ...byte) {
	part, meets := w.Intersect(corner, side)
	switch size := part.Size(); {
	case !meets:
	case size == [3]int{side, side, side}:
		b.Add(volume.Block{Min: corner, Size: side, Mask: ^uint64(0)}, row...)
	case side == volume.BrickSize:
		var mask uint64
		for z := range size[2] {
			for y := range size[1] {
				mask |= (1<<size[0] - 1) << (part.First[0]&3 + 4*(part.First[1]&3+y) + 16*(part.First[2]&3+z))
			}
		}
		b.Add(volume.Block{Min: corner, Size: side, Mask: mask}, row...)
	default:
		for cell := range 64 {
			w.Fill(b, ChildCorner(corner, cell, 2, side/4), side/4, row...)
		}
	}
}

// ChildCorner returns where a child of a node with 2^bits children a side starts.
func ChildCorner(corner volume.Coord, child, bits, side int) volume.Coord {
	last := 1<<bits - 1
	return volume.Coord{corner[0] + child&last*side, corner[1] + child>>bits&last*side, corner[2] + child>>(2*bits)*side}
}

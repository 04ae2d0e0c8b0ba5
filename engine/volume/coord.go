package volume

import "cmp"

// Coord is a voxel's index along x, y and z, counted from 0 at its grid's origin.
type Coord [3]int

// Compare returns -1, 0 or 1 as c comes before, with or after d in the order of
// [Volume.Voxels]. Their indices must be at least 0 and below [MaxDim].
func (c Coord) Compare(d Coord) int { return cmp.Compare(c.key(), d.key()) }

// offset returns the least corner of a cell, side voxels wide, of the block at c.
func (c Coord) offset(cell, side int) Coord {
	x, y, z := cellPosition(cell)
	return Coord{c[0] + x*side, c[1] + y*side, c[2] + z*side}
}

func (c Coord) scaledDown(by int) Coord { return Coord{c[0] / by, c[1] / by, c[2] / by} }

// clampedTo returns the voxel nearest to c in the cube of the given corner and side.
func (c Coord) clampedTo(corner Coord, side int) Coord {
	for axis := range 3 {
		c[axis] = min(max(c[axis], corner[axis]), corner[axis]+side-1)
	}
	return c
}

// sharesCube reports whether c and d lie in one aligned cube whose side is the given power of 2.
func (c Coord) sharesCube(d Coord, side int) bool {
	differingBits := (c[0] ^ d[0]) | (c[1] ^ d[1]) | (c[2] ^ d[2])
	return differingBits < side
}

// cell returns the index of the cell, of side 4^level, that holds c.
func (c Coord) cell(level int) int {
	shift := 2 * level
	x := (c[0] >> shift) & 3
	y := (c[1] >> shift) & 3
	z := (c[2] >> shift) & 3
	return x | (y << 2) | (z << 4)
}

// key returns c's cell indices at every level, the coarsest in the highest bits: a
// Morton code with two bits an axis. Keys sort in the order of [Volume.Voxels].
func (c Coord) key() uint64 { return spread(c[0]) | (spread(c[1]) << 2) | (spread(c[2]) << 4) }

// spread puts four zero bits before each pair of bits of a 16-bit value.
func spread(value int) uint64 {
	v := uint64(value)
	v = (v | (v << 16)) & 0x0000_0000_ff00_00ff   // the bytes apart
	v = (v | (v << 8)) & 0x0000_00f0_0f00_f00f    // the nibbles apart
	return (v | (v << 4)) & 0x0000_0c30_c30c_30c3 // the pairs apart
}

package volume

import "math/bits"

// A block, and a node of the tree, is 4x4x4 cells. The cell at (x, y, z) has the index
// x + 4y + 16z, and a set of cells is a mask with a bit for each index.
const (
	cellsPerSide  = 4
	cellsPerBlock = 64
	cellIndexBits = 6
	allCells      = ^uint64(0)
)

func hasCell(mask uint64, cell int) bool { return ((mask >> cell) & 1) == 1 }

// firstCell returns the lowest cell in mask, which must not be empty.
func firstCell(mask uint64) int { return bits.TrailingZeros64(mask) }

func dropFirstCell(mask uint64) uint64 { return mask & (mask - 1) }

// rank returns how many cells of mask come before cell.
func rank(mask uint64, cell int) int { return bits.OnesCount64(mask & ((1 << cell) - 1)) }

// cellPosition returns where a cell is in its block, from 0 to 3 on each axis.
func cellPosition(cell int) (x, y, z int) { return cell & 3, (cell >> 2) & 3, cell >> 4 }

// firstLayer holds, for each axis, the cells whose position on that axis is 0.
var firstLayer = [3]uint64{0x1111_1111_1111_1111, 0x000f_000f_000f_000f, 0xffff}

// layerMask returns the cells that have the given position, from 0 to 3, on axis.
func layerMask(axis, position int) uint64 { return firstLayer[axis] << (position << (2 * axis)) }

func isPowerOf2(n int) bool { return n > 0 && (n&(n-1)) == 0 }

func isPowerOf4(n int) bool { return isPowerOf2(n) && log2(n)%2 == 0 }

// log2 returns the exponent of a power of 2.
func log2(n int) int { return bits.TrailingZeros(uint(n)) }

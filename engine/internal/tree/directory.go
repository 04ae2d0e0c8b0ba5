package tree

import (
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// The sizes of a slot in the two kinds of directory: see shaders/tree/directory.glsl.
const (
	denseSlotBytes  = 8
	hashedSlotBytes = 16
)

// cellBitsByBranching says how many bricks a cell just above them has along each axis, as logarithms.
var cellBitsByBranching = map[int][3]int{1: {1, 1, 1}, 2: {2, 2, 1}, 3: {3, 2, 0}}

// resetDirectory makes the directory of s empty, and describes it in push. It returns the variant
// of the shaders that read it.
func (p *Pass) resetDirectory(r *pass.Recorder, s *section, source Source, push *spirv.TreeArgs) pass.Variant {
	cellBits := cellBitsByBranching[p.BranchBits]
	var first, cells [3]int
	for axis := range 3 {
		side := volume.BrickSize << cellBits[axis]
		first[axis] = source.Window.First[axis] / side
		cells[axis] = source.Window.Last[axis]/side - first[axis] + 1
	}
	push.CellBits = pass.Ints(cellBits)

	var variant pass.Variant
	bytes := denseSlotBytes * cells[0] * cells[1] * cells[2]
	if s == &p.base && isWorthClearing(r, bytes, s.lastCells.Expected()) {
		variant.Mode = spirv.Dense
		push.FirstCell = pass.Ints(first)
		push.CellsAlongX = int32(cells[0])
		push.CellsAlongY = int32(cells[1])
	} else {
		// A quarter more slots than the list of last cells can hold keeps probing short.
		push.SlotBits = uint32(bits.Len(uint(s.lastCells.Slots() * 5 / 4)))
		bytes = hashedSlotBytes << push.SlotBits
	}
	r.Reserve(&s.directory, "tree's directory", bytes)
	r.Fill(s.directory, 0, bytes, 0)
	return variant
}

// isWorthClearing reports whether a dense directory of so many bytes is better than a hash table,
// for about so many cells. It is faster to use, but all of it must be cleared.
func isWorthClearing(r *pass.Recorder, bytes, cells int) bool {
	const (
		mostBytesACell = 256
		freeBytes      = 1 << 20 // so that small grids all need the same pipelines
		mostBytes      = 64 << 20
		memoryDivisor  = 16
	)
	if r.Arena.Limit > 0 && int64(bytes) > r.Arena.Limit/memoryDivisor {
		return false
	}
	return bytes <= min(mostBytesACell*cells+freeBytes, mostBytes)
}

package volume

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
)

// Builder collects voxels for a [Volume]. They may come in any order, and more
// than once. The zero Builder is ready for use.
type Builder struct {
	entries []entry
	reach   Coord // one past the highest index that is set on each axis
	err     error
}

// entry is a block, with its corner as a key.
type entry struct {
	key   uint64
	mask  uint64
	level uint8 // the block's cells have a side of 4^level voxels
}

// end returns the first key after the entry's cube.
func (e entry) end() uint64 { return e.key + 1<<(6*(e.level+1)) }

// Set adds the voxel at (x, y, z).
func (b *Builder) Set(x, y, z int) {
	b.Add(Block{Coord{x &^ 3, y &^ 3, z &^ 3}, BrickSize, 1 << Coord{x, y, z}.cell(0)})
}

// Add adds the voxels of a block. [Builder.Volume] reports one that is malformed.
func (b *Builder) Add(block Block) {
	if err := block.validate(); err != nil {
		b.err = cmp.Or(b.err, err)
		return
	}
	if block.Mask == 0 {
		return
	}
	b.extendReach(block)
	e := entry{block.Min.key(), block.Mask, uint8(bits.TrailingZeros(uint(block.Size))/2 - 1)}
	if last := len(b.entries) - 1; last >= 0 && b.entries[last].key == e.key && b.entries[last].level == e.level {
		b.entries[last].mask |= e.mask
		return
	}
	b.entries = append(b.entries, e)
}

func (b Block) validate() error {
	corner := b.Min[0] | b.Min[1] | b.Min[2]
	switch {
	case b.Size < BrickSize || b.Size > MaxDim || b.Size&(b.Size-1) != 0 || bits.TrailingZeros(uint(b.Size))%2 != 0:
		return fmt.Errorf("a block's size is %d: it must be a power of 4 from %d to %d", b.Size, BrickSize, MaxDim)
	case uint(corner) >= MaxDim:
		return fmt.Errorf("voxels near %v lie outside the grid", b.Min)
	case corner&(b.Size-1) != 0:
		return fmt.Errorf("the block at %v is not aligned to its size, %d", b.Min, b.Size)
	case b.Size > BrickSize && b.Mask != allBits:
		return fmt.Errorf("the block at %v is larger than a brick, so it must be full", b.Min)
	}
	return nil
}

// firstLayer holds the cells of a block that have index 0 on each axis.
var firstLayer = [3]uint64{0x1111_1111_1111_1111, 0x000f_000f_000f_000f, 0xffff}

func (b *Builder) extendReach(block Block) {
	for a := range 3 {
		if block.Min[a]+block.Size <= b.reach[a] {
			continue
		}
		top := 3
		for block.Mask&(firstLayer[a]<<(top<<(2*a))) == 0 {
			top--
		}
		b.reach[a] = max(b.reach[a], block.Min[a]+(top+1)*block.Size/4)
	}
}

// Volume returns the voxels on the given grid, and empties the builder. It fails
// if the grid is invalid, if a voxel lies outside it, or if a block was malformed.
func (b *Builder) Volume(grid Grid) (*Volume, error) {
	entries, reach, err := b.entries, b.reach, cmp.Or(grid.Validate(), b.err)
	*b = Builder{}
	if err != nil {
		return nil, err
	}
	for a := range 3 {
		if reach[a] > grid.Dims[a] {
			return nil, fmt.Errorf("a voxel with %c = %d lies outside the %dx%dx%d grid", "xyz"[a], reach[a]-1, grid.Dims[0], grid.Dims[1], grid.Dims[2])
		}
	}
	return assemble(grid, disjoint(entries)), nil
}

// disjoint sorts the entries, joins those of one brick, and drops those that lie
// in a full block.
func disjoint(entries []entry) []entry {
	order := func(a, b entry) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return cmp.Compare(b.level, a.level)
	}
	if !slices.IsSortedFunc(entries, order) {
		slices.SortFunc(entries, order)
	}
	kept := entries[:0]
	for _, e := range entries {
		if last := len(kept) - 1; last >= 0 && e.key < kept[last].end() {
			kept[last].mask |= e.mask
			continue
		}
		kept = append(kept, e)
	}
	return kept
}

package volume

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// Builder collects voxels for a [Volume]. They may come in any order, and more
// than once: a voxel then keeps its last row, unless a block larger than a brick
// covers it. The zero Builder is ready for a volume without channels.
type Builder struct {
	// Layout is the volume's channels. Set it before adding voxels.
	Layout Layout

	entries []entry
	rows    []byte
	reach   Coord // one past the highest index that is set on each axis
	err     error
}

// entry is a block, with its corner as a key.
type entry struct {
	key    uint64
	mask   uint64
	row    int   // its first
	level  uint8 // the block's cells have a side of 4^level voxels
	shared bool  // its voxels have one row between them
}

// end returns the first key after the entry's cube.
func (e entry) end() uint64 { return e.key + 1<<(6*(e.level+1)) }

// Set adds the voxel at (x, y, z), with its row if there are channels.
func (b *Builder) Set(x, y, z int, row ...byte) {
	b.Add(Block{Coord{x &^ 3, y &^ 3, z &^ 3}, BrickSize, 1 << Coord{x, y, z}.cell(0)}, row...)
}

// Add adds the voxels of a block. If there are channels, it copies one row for
// them all or, for a brick, one for each in order. [Builder.Volume] reports a
// block that is malformed.
func (b *Builder) Add(block Block, rows ...byte) {
	if err := block.validate(); err != nil {
		b.err = cmp.Or(b.err, err)
		return
	}
	if block.Mask == 0 {
		return
	}
	size := b.Layout.RowBytes()
	e := entry{key: block.Min.key(), mask: block.Mask, level: uint8(bits.TrailingZeros(uint(block.Size))/2 - 1)}
	e.shared = e.level > 0 || len(rows) != size*bits.OnesCount64(e.mask)
	if e.shared && len(rows) != size {
		b.err = cmp.Or(b.err, fmt.Errorf("the block at %v has %d bytes for rows of %d", block.Min, len(rows), size))
		return
	}
	b.extendReach(block)
	e.row, b.rows = len(b.rows)/max(size, 1), append(b.rows, rows...)
	if last := len(b.entries) - 1; last >= 0 && b.entries[last].takes(e, size) {
		b.entries[last].mask |= e.mask
		return
	}
	b.entries = append(b.entries, e)
}

// takes reports whether next is more of the same brick, with its rows in place.
func (e entry) takes(next entry, rowBytes int) bool {
	follows := !e.shared && !next.shared && e.mask < next.mask&-next.mask
	return e.key == next.key && e.level == next.level && (rowBytes == 0 || follows)
}

// AddVolume adds the voxels of a volume that has the builder's layout.
func (b *Builder) AddVolume(v *Volume) {
	if !slices.Equal(v.layout, b.Layout) {
		b.err = cmp.Or(b.err, errors.New("volumes with different channels cannot be joined"))
		return
	}
	for block, rows := range v.BlockRows() {
		b.Add(block, rows...)
	}
}

// Grow makes room for so many more blocks and rows, which spares copying.
func (b *Builder) Grow(blocks, rows int) {
	b.entries, b.rows = slices.Grow(b.entries, blocks), slices.Grow(b.rows, rows*b.Layout.RowBytes())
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

// Volume returns the voxels on the given grid, and empties the builder of them. It
// fails if the grid or the layout is invalid, if a voxel lies outside the grid, or
// if a block was malformed.
func (b *Builder) Volume(grid Grid) (*Volume, error) {
	defer func() { *b = Builder{Layout: b.Layout} }()
	if err := cmp.Or(grid.Validate(), b.Layout.Validate(), b.err); err != nil {
		return nil, err
	}
	for a := range 3 {
		if b.reach[a] > grid.Dims[a] {
			return nil, fmt.Errorf("a voxel with %c = %d lies outside the %dx%dx%d grid", "xyz"[a], b.reach[a]-1, grid.Dims[0], grid.Dims[1], grid.Dims[2])
		}
	}
	b.clearPadding()
	b.makeDisjoint()
	return assemble(grid, slices.Clone(b.Layout), b.entries, b.rows), nil
}

// clearPadding makes rows of equal values equal byte for byte.
func (b *Builder) clearPadding() {
	end, size := 0, b.Layout.RowBytes()
	for _, c := range b.Layout {
		end += c.Bytes()
		padding := c.Bytes() - c.Components*c.Type.Bytes()
		for at := end; padding > 0 && at <= len(b.rows); at += size {
			clear(b.rows[at-padding : at])
		}
	}
}

// makeDisjoint sorts the entries, joins those of one brick, and drops those that
// lie in a full block.
func (b *Builder) makeDisjoint() {
	order := func(a, b entry) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return cmp.Or(cmp.Compare(b.level, a.level), cmp.Compare(a.row, b.row))
	}
	if !slices.IsSortedFunc(b.entries, order) {
		slices.SortFunc(b.entries, order)
	}
	kept := b.entries[:0]
	for rest := b.entries; len(rest) > 0; {
		e, within := rest[0], 1
		for within < len(rest) && rest[within].key < e.end() {
			within++
		}
		if within > 1 && e.level == 0 {
			e = b.join(rest[:within])
		}
		kept, rest = append(kept, e), rest[within:]
	}
	b.entries = kept
}

// join returns one entry for several of the same brick.
func (b *Builder) join(entries []entry) entry {
	size := b.Layout.RowBytes()
	joined := entry{key: entries[0].key, row: len(b.rows) / max(size, 1)}
	var rowOf [64]int
	for _, e := range entries {
		joined.mask |= e.mask
		for mask := e.mask; mask != 0 && size > 0; mask &= mask - 1 {
			if rowOf[bits.TrailingZeros64(mask)] = e.row; !e.shared {
				e.row++
			}
		}
	}
	for mask := joined.mask; mask != 0 && size > 0; mask &= mask - 1 {
		b.rows = append(b.rows, b.rows[rowOf[bits.TrailingZeros64(mask)]*size:][:size]...)
	}
	return joined
}

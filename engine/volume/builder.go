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
// covers it. A mistake in what is added is reported by [Builder.Volume].
//
// The zero Builder is ready for a volume without channels. A Builder is for one
// goroutine at a time.
type Builder struct {
	// Layout is the volume's channels. Set it before adding voxels.
	Layout Layout

	entries []entry
	rows    []byte
	reach   Coord // one past the highest index that is set on each axis
	err     error // the first mistake in what was added
}

// entry is a block that was added, with its corner as a key.
type entry struct {
	key       uint64
	mask      uint64
	firstRow  int   // an index into the builder's rows
	level     uint8 // the block's cells have a side of 4^level voxels
	sharesRow bool  // it has one row for all its voxels, and not a row for each
}

// endKey returns the first key after the entry's cube.
func (e entry) endKey() uint64 { return e.key + (1 << (cellIndexBits * (e.level + 1))) }

// canAbsorb reports whether next, which was added right after e, is more of the same
// brick. With channels, its rows must also continue those of e in the order of cells.
func (e entry) canAbsorb(next entry, rowBytes int) bool {
	firstCellOfNext := next.mask & -next.mask
	rowsContinue := !e.sharesRow && !next.sharesRow && e.mask < firstCellOfNext
	return e.key == next.key && e.level == next.level && (rowBytes == 0 || rowsContinue)
}

// Set adds the voxel at (x, y, z), and copies its row: [Layout.RowBytes] bytes, so none
// without channels.
func (b *Builder) Set(x, y, z int, row ...byte) {
	const withinBrick = BrickSize - 1
	corner := Coord{x &^ withinBrick, y &^ withinBrick, z &^ withinBrick}
	cell := Coord{x, y, z}.cell(0)
	b.Add(Block{Min: corner, Size: BrickSize, Mask: 1 << cell}, row...)
}

// Add adds the voxels of block, and copies rows: a single row that they all have or,
// for a brick, a row for each in the order of [Block.Voxels]. Without channels, rows
// is empty.
func (b *Builder) Add(block Block, rows ...byte) {
	if err := block.validate(); err != nil {
		b.fail(err)
		return
	}
	if block.Mask == 0 {
		return
	}
	rowBytes := b.Layout.RowBytes()
	hasRowForEach := block.Size == BrickSize && len(rows) == rowBytes*bits.OnesCount64(block.Mask)
	if !hasRowForEach && len(rows) != rowBytes {
		b.fail(fmt.Errorf("the block at %v has %d bytes for rows of %d", block.Min, len(rows), rowBytes))
		return
	}
	b.extendReach(block)
	e := entry{
		key:       block.Min.key(),
		mask:      block.Mask,
		firstRow:  b.rowCount(rowBytes),
		level:     uint8(block.level()),
		sharesRow: !hasRowForEach,
	}
	b.rows = append(b.rows, rows...)

	last := len(b.entries) - 1
	if last >= 0 && b.entries[last].canAbsorb(e, rowBytes) {
		b.entries[last].mask |= e.mask
		return
	}
	b.entries = append(b.entries, e)
}

// AddVolume adds the voxels of v, which must have the builder's layout. They keep their
// indices: the grid of v is not looked at.
func (b *Builder) AddVolume(v *Volume) {
	if !slices.Equal(v.layout, b.Layout) {
		b.fail(errors.New("volumes with different channels cannot be joined"))
		return
	}
	for block, rows := range v.BlockRows() {
		b.Add(block, rows...)
	}
}

// Grow makes room for the given numbers of further blocks and rows, so that adding them
// does not reallocate. It is only for speed. Neither number may be negative.
func (b *Builder) Grow(blocks, rows int) {
	b.entries = slices.Grow(b.entries, blocks)
	b.rows = slices.Grow(b.rows, rows*b.Layout.RowBytes())
}

// fail keeps err for Volume to return, unless there is an earlier error.
func (b *Builder) fail(err error) { b.err = cmp.Or(b.err, err) }

func (b *Builder) rowCount(rowBytes int) int { return len(b.rows) / max(rowBytes, 1) }

// extendReach makes b.reach cover the set cells of block, which must have some.
func (b *Builder) extendReach(block Block) {
	for axis := range 3 {
		if block.Min[axis]+block.Size <= b.reach[axis] {
			continue
		}
		topLayer := cellsPerSide - 1
		for (block.Mask & layerMask(axis, topLayer)) == 0 {
			topLayer--
		}
		b.reach[axis] = max(b.reach[axis], block.Min[axis]+(topLayer+1)*block.Size/cellsPerSide)
	}
}

// Volume returns the voxels that were added, on grid. It fails if grid or the layout is
// invalid, if a voxel lies outside grid, or if a block or its rows were malformed.
// Either way the builder is empty afterwards, and keeps its Layout for another volume.
func (b *Builder) Volume(grid Grid) (*Volume, error) {
	defer func() { *b = Builder{Layout: b.Layout} }()
	if err := b.validate(grid); err != nil {
		return nil, err
	}
	b.clearPadding()
	b.sortEntries()
	b.makeDisjoint()
	return assemble(grid, slices.Clone(b.Layout), b.entries, b.rows), nil
}

func (b *Builder) validate(grid Grid) error {
	if err := grid.Validate(); err != nil {
		return err
	}
	if err := b.Layout.Validate(); err != nil {
		return err
	}
	if b.err != nil {
		return b.err
	}
	for axis := range 3 {
		if b.reach[axis] > grid.Dims[axis] {
			return fmt.Errorf("a voxel with %c = %d lies outside the %dx%dx%d grid",
				"xyz"[axis], b.reach[axis]-1, grid.Dims[0], grid.Dims[1], grid.Dims[2])
		}
	}
	return nil
}

// clearPadding zeroes the bytes between channels, so that rows of equal values are equal
// byte for byte.
func (b *Builder) clearPadding() {
	rowBytes := b.Layout.RowBytes()
	channelEnd := 0
	for _, c := range b.Layout {
		channelEnd += c.Bytes()
		padding := c.Bytes() - c.Components*c.Type.Bytes()
		if padding == 0 {
			continue
		}
		for end := channelEnd; end <= len(b.rows); end += rowBytes {
			clear(b.rows[end-padding : end])
		}
	}
}

// sortEntries sorts by key. At one key, larger blocks come first, and then the entries
// whose rows were added earlier.
func (b *Builder) sortEntries() {
	order := func(x, y entry) int {
		if x.key != y.key {
			return cmp.Compare(x.key, y.key)
		}
		return cmp.Or(cmp.Compare(y.level, x.level), cmp.Compare(x.firstRow, y.firstRow))
	}
	if !slices.IsSortedFunc(b.entries, order) {
		slices.SortFunc(b.entries, order)
	}
}

// makeDisjoint joins the sorted entries of one brick, and drops those that lie in a
// larger block.
func (b *Builder) makeDisjoint() {
	kept := b.entries[:0]
	rest := b.entries
	for len(rest) > 0 {
		e := rest[0]
		inCube := 1 // how many entries lie in the cube of e, itself included
		for inCube < len(rest) && rest[inCube].key < e.endKey() {
			inCube++
		}
		if inCube > 1 && e.level == 0 {
			e = b.join(rest[:inCube])
		}
		kept = append(kept, e)
		rest = rest[inCube:]
	}
	b.entries = kept
}

// join returns one entry for several of the same brick. It appends a row for each voxel,
// taken from the last entry that has the voxel.
func (b *Builder) join(entries []entry) entry {
	rowBytes := b.Layout.RowBytes()
	joined := entry{key: entries[0].key, firstRow: b.rowCount(rowBytes)}
	for _, e := range entries {
		joined.mask |= e.mask
	}
	if rowBytes == 0 {
		return joined
	}

	var rowOfCell [cellsPerBlock]int
	for _, e := range entries {
		row := e.firstRow
		for cells := e.mask; cells != 0; cells = dropFirstCell(cells) {
			rowOfCell[firstCell(cells)] = row
			if !e.sharesRow {
				row++
			}
		}
	}
	for cells := joined.mask; cells != 0; cells = dropFirstCell(cells) {
		start := rowOfCell[firstCell(cells)] * rowBytes
		b.rows = append(b.rows, b.rows[start:][:rowBytes]...)
	}
	return joined
}

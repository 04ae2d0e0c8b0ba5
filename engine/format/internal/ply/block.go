package ply

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

// blockRecords is the number of records in a block that is not cut by size.
const blockRecords = 1 << 14

// block is a run of an element's records that one task reads. Its records are
// known to be in the file, so their count is safe to allocate by.
type block struct {
	offset       int
	first, count int
}

// eachRecord calls read with a cursor at each record of b, and returns the offset
// after the last. An error says in which record it arose.
func (f *file) eachRecord(e *element, b block, read func(c cursor, record int) error) (end int, err error) {
	c := f.cursorAt(b.offset)
	for record := b.first; record < b.first+b.count; record++ {
		if err := read(c, record); err != nil {
			return 0, f.recordError(e, record, c.offset(), err)
		}
		if err := c.endRecord(); err != nil {
			return 0, f.recordError(e, record, c.offset(), err)
		}
	}
	return c.offset(), nil
}

func (f *file) recordError(e *element, record, offset int, err error) error {
	err = fmt.Errorf("%s record %d of %d: %w", text.Quote([]byte(e.name)), record+1, e.count, err)
	if f.encoding == ascii {
		return text.AtLine(f.data, offset, err)
	}
	return err
}

// walk finds the blocks of an element by passing over each of its records, and
// returns the offset after them.
func (f *file) walk(e *element, offset int) (end int, err error) {
	skip := func(c cursor, _ int) error { return skipProperties(c, e.properties) }
	e.blocks = nil
	for first := 0; first < e.storedRecords(); first += blockRecords {
		b := block{offset: offset, first: first, count: min(blockRecords, e.count-first)}
		offset, err = f.eachRecord(e, b, skip)
		if err != nil {
			return 0, err
		}
		e.blocks = append(e.blocks, b)
	}
	return offset, nil
}

// storedRecords returns the number of records that take up room in the file.
func (e *element) storedRecords() int {
	if len(e.properties) == 0 {
		return 0
	}
	return e.count
}

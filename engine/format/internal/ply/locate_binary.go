package ply

import (
	"bytes"
	"sync/atomic"

	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
)

// grid describes binary records that are all laid out alike, as in a mesh of
// triangles alone. Any value in them can be reached without reading another.
type grid struct {
	records []byte
	stride  int
	columns []column // one for each property
}

type column struct {
	offset int // of the first value in a record
	length int // the number of values
}

// locateBinary finds the blocks of every element.
func (f *file) locateBinary() error {
	offset := f.body
	for _, e := range f.elements {
		end, err := f.locateElement(e, offset)
		if err != nil {
			return err
		}
		offset = end
	}
	rest := f.data[offset:]
	if len(bytes.TrimSpace(rest)) > 0 {
		f.warnOfSurplus(len(rest), "byte")
	}
	return nil
}

// locateElement finds the blocks of e, whose records begin at start, and returns
// the offset after them.
func (f *file) locateElement(e *element, start int) (end int, err error) {
	if e.storedRecords() == 0 {
		return start, nil
	}
	e.grid = f.findGrid(e, start)
	if e.grid == nil {
		return f.walk(e, start)
	}
	for first := 0; first < e.count; first += blockRecords {
		e.blocks = append(e.blocks, block{
			offset: start + first*e.grid.stride,
			first:  first,
			count:  min(blockRecords, e.count-first),
		})
	}
	return start + len(e.grid.records), nil
}

// findGrid returns the grid of e, whose records begin at start. It returns nil unless
// all records are there, and are laid out as the first is.
func (f *file) findGrid(e *element, start int) *grid {
	g := f.measureRecord(e, start)
	if g == nil || e.count > (len(f.data)-start)/g.stride {
		return nil
	}
	g.records = f.data[start:][:e.count*g.stride]
	// The records are alike if every list has the same length in all of them. The
	// bytes of that length come just before the list's values.
	for i, p := range e.properties {
		for back := 1; back <= p.length.size; back++ {
			if !g.isConstant(g.columns[i].offset - back) {
				return nil
			}
		}
	}
	return g
}

// measureRecord returns a grid with the columns and the stride of the record at
// start, or nil if that record is damaged.
func (f *file) measureRecord(e *element, start int) *grid {
	g := &grid{columns: make([]column, len(e.properties))}
	c := f.cursorAt(start)
	for i := range e.properties {
		p := &e.properties[i]
		count := 1
		if p.isList() {
			length, err := listLength(c, p)
			if err != nil {
				return nil
			}
			count = length
		}
		g.columns[i] = column{offset: c.offset() - start, length: count}
		if err := c.skip(p.value, count); err != nil {
			return nil
		}
	}
	g.stride = c.offset() - start
	return g
}

// isConstant reports whether all records have the same byte at an offset.
func (g *grid) isConstant(offset int) bool {
	var differs atomic.Bool
	parallel.Ranges(len(g.records)/g.stride, func(start, end int) {
		stride := g.stride
		records := g.records[:end*stride]
		want := g.records[offset]
		for i := start*stride + offset; i < len(records); i += stride {
			if records[i] != want {
				differs.Store(true)
				return
			}
		}
	})
	return !differs.Load()
}

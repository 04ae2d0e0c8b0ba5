package ply

import (
	"bytes"
	"fmt"
	"sync/atomic"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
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
		if e.storedRecords() == 0 {
			continue
		}
		if e.grid = f.findGrid(e, offset); e.grid == nil {
			var err error
			if offset, err = f.walk(e, offset); err != nil {
				return err
			}
			continue
		}
		for first := 0; first < e.count; first += blockRecords {
			e.blocks = append(e.blocks, block{offset + first*e.grid.stride, first, min(blockRecords, e.count-first)})
		}
		offset += len(e.grid.records)
	}
	if rest := f.data[offset:]; len(bytes.TrimSpace(rest)) > 0 {
		f.warnings = append(f.warnings, fmt.Sprintf("skipped %s after the last record that the header declares", assemble.Count(len(rest), "byte")))
	}
	return nil
}

// findGrid returns nil unless all records are there and laid out as the first.
func (f *file) findGrid(e *element, start int) *grid {
	g := &grid{columns: make([]column, len(e.properties))}
	c := f.cursorAt(start)
	for i := range e.properties {
		p, length := &e.properties[i], 1
		if p.isList() {
			var err error
			if length, err = listLength(c, p); err != nil {
				return nil
			}
		}
		g.columns[i] = column{c.offset() - start, length}
		if c.skip(p.value, length) != nil {
			return nil
		}
	}
	g.stride = c.offset() - start
	if e.count > (len(f.data)-start)/g.stride {
		return nil
	}
	g.records = f.data[start:][:e.count*g.stride]
	for i, p := range e.properties {
		for back := 1; back <= p.length.size; back++ {
			if !g.isConstant(g.columns[i].offset - back) {
				return nil
			}
		}
	}
	return g
}

// isConstant reports whether all records have the same byte at an offset.
func (g *grid) isConstant(offset int) bool {
	var differs atomic.Bool
	parallel.Ranges(len(g.records)/g.stride, func(start, end int) {
		records, stride, want := g.records[:end*g.stride], g.stride, g.records[offset]
		for i := start*stride + offset; i < len(records); i += stride {
			if records[i] != want {
				differs.Store(true)
				return
			}
		}
	})
	return !differs.Load()
}

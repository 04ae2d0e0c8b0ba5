package ply

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/text"
)

// sink stores a record's value of one property.
type sink func(record int, value float64)

// sinks has an entry for each property of an element: nil for one that is not read.
type sinks []sink

// read passes the next values to their sinks. Lists have none.
func (s sinks) read(c cursor, properties []property, record int) error {
	for i, store := range s {
		if store == nil {
			if err := skipProperties(c, properties[i:i+1]); err != nil {
				return err
			}
			continue
		}
		value, err := c.next(properties[i].value)
		if err != nil {
			return err
		}
		store(record, value)
	}
	return nil
}

// fill passes the values of all of an element's records to their sinks.
func (f *file) fill(s sinks, e *element) error {
	if e.grid != nil {
		s.readGrid(e, f.encoding)
		return nil
	}
	read := func(c cursor, record int) error { return s.read(c, e.properties, record) }
	return parallel.Try(len(e.blocks), func(i int) error {
		_, err := f.eachRecord(e, e.blocks[i], read)
		return err
	})
}

func (s sinks) readGrid(e *element, order encoding) {
	parallel.Ranges(e.count, func(start, end int) {
		for i, store := range s {
			records, t := e.grid.records[e.grid.columns[i].offset:], e.properties[i].value
			for record := start; store != nil && record < end; record++ {
				store(record, t.decode(records[record*e.grid.stride:], order))
			}
		}
	})
}

// findNumber returns the index of the first property with one of the names, or -1
// if there is none, or it is a list.
func (e *element) findNumber(names ...string) int {
	if i := e.find(names...); i >= 0 && !e.properties[i].isList() {
		return i
	}
	return -1
}

// takeNormals adds sinks for an element's normals, or returns nil if it has none.
func (s sinks) takeNormals(e *element) [][3]float32 {
	found := []int{e.findNumber("nx", "normal_x"), e.findNumber("ny", "normal_y"), e.findNumber("nz", "normal_z")}
	if slices.Contains(found, -1) {
		return nil
	}
	normals := make([][3]float32, e.count)
	for axis, i := range found {
		s[i] = func(record int, value float64) { normals[record][axis] = float32(value) }
	}
	return normals
}

// takeColors does so for its colours, which then need [assemble.Linearize].
func (s sinks) takeColors(e *element) [][4]float32 {
	var found [4]int
	for c, name := range [4]string{"red", "green", "blue", "alpha"} {
		if found[c] = e.findNumber(name, "diffuse_"+name); found[c] < 0 {
			found[c] = e.findNumber(name[:1])
		}
	}
	if slices.Contains(found[:3], -1) {
		return nil
	}
	colors := assemble.UnsetColors(e.count)
	for c, i := range found {
		if i < 0 {
			continue
		}
		full := float64(math.MaxUint8)
		if t := e.properties[i].value; t.kind == floating {
			full = 1
		} else if t == (scalar{unsigned, 2}) {
			full = math.MaxUint16
		}
		s[i] = func(record int, value float64) { colors[record][c] = float32(value / full) }
	}
	return colors
}

// takeValues does so for all its numbers that have no sink yet, except some.
func (s sinks) takeValues(e *element, except []int) map[string][]float32 {
	var all map[string][]float32
	for i, p := range e.properties {
		name := text.Name([]byte(p.name))
		if s[i] != nil || p.isList() || slices.Contains(except, i) || name == "" || all[name] != nil {
			continue
		}
		if all == nil {
			all = map[string][]float32{}
		}
		values := make([]float32, e.count)
		all[name], s[i] = values, func(record int, value float64) { values[record] = float32(value) }
	}
	return all
}

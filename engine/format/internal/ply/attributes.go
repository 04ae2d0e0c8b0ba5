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
// Each of its take methods adds the sinks for one attribute, and returns the slice
// that they will fill.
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

// readGrid passes the values of e, which has a grid, to their sinks, one property at a time.
func (s sinks) readGrid(e *element, order encoding) {
	parallel.Ranges(e.count, func(start, end int) {
		for i, store := range s {
			if store == nil {
				continue
			}
			records := e.grid.records[e.grid.columns[i].offset:]
			valueType := e.properties[i].value
			for record := start; record < end; record++ {
				store(record, valueType.decode(records[record*e.grid.stride:], order))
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
	found := []int{
		e.findNumber("nx", "normal_x"),
		e.findNumber("ny", "normal_y"),
		e.findNumber("nz", "normal_z"),
	}
	if slices.Contains(found, -1) {
		return nil
	}
	normals := make([][3]float32, e.count)
	for axis, i := range found {
		s[i] = func(record int, value float64) { normals[record][axis] = float32(value) }
	}
	return normals
}

// takeColors adds sinks for an element's colours, or returns nil if it has none.
// Once they are filled, the colours need [assemble.Linearize].
func (s sinks) takeColors(e *element) [][4]float32 {
	var found [4]int
	for c, name := range [4]string{"red", "green", "blue", "alpha"} {
		found[c] = e.findNumber(name, "diffuse_"+name)
		if found[c] < 0 {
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
		full := fullIntensity(e.properties[i].value)
		s[i] = func(record int, value float64) { colors[record][c] = float32(value / full) }
	}
	return colors
}

// fullIntensity returns the value of the brightest colour component of type t.
func fullIntensity(t scalar) float64 {
	switch {
	case t.kind == floating:
		return 1
	case t == scalar{unsigned, 2}:
		return math.MaxUint16
	}
	return math.MaxUint8
}

// takeValues adds a sink for each of an element's numbers that has none yet, unless
// its property is in except. It returns the values by the names of their properties.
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
		all[name] = values
		s[i] = func(record int, value float64) { values[record] = float32(value) }
	}
	return all
}

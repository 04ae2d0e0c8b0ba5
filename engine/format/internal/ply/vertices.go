package ply

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/geom"
)

// vertices holds the positions, in one of two precisions, and the other attributes.
type vertices struct {
	count  int
	narrow [][3]float32 // the positions, if the file stores them as binary float32
	wide   []geom.Vec3  // the positions otherwise

	normals [][3]float32
	colors  [][4]float32
	values  map[string][]float32
}

func (v *vertices) position(i uint32) geom.Vec3 {
	if v.wide != nil {
		return v.wide[i]
	}
	return geom.Widen(v.narrow[i])
}

func (f *file) readVertices() (*vertices, error) {
	e := f.element("vertex")
	if e == nil || e.count == 0 {
		return &vertices{}, nil
	}
	if err := assemble.CheckVertexCount(e.count); err != nil {
		return nil, err
	}
	axes, err := f.findAxes(e)
	if err != nil {
		return nil, err
	}
	// The lines of a text are only counted so far, and may lack most of their values.
	// Allocate nothing for more values than the file has bytes.
	if len(e.properties) > len(f.data)/e.count {
		if _, err := f.walk(e, e.blocks[0].offset); err != nil {
			return nil, err
		}
		return nil, errCutOff
	}

	s := make(sinks, len(e.properties))
	v := &vertices{count: e.count}
	v.normals = s.takeNormals(e)
	v.colors = s.takeColors(e)
	v.values = s.takeValues(e, axes[:])
	if e.grid != nil && e.areFloat32(axes) {
		v.narrow = copyPositions(e, axes, f.encoding)
	} else {
		v.wide = s.takePositions(e, axes)
	}
	if err := f.fill(s, e); err != nil {
		return nil, err
	}
	assemble.Linearize(v.colors)
	return v, nil
}

// findAxes returns the properties of e that hold x, y and z.
func (f *file) findAxes(e *element) (axes [3]int, err error) {
	for axis, name := range [3]string{"x", "y", "z"} {
		axes[axis] = e.findNumber(name)
		if axes[axis] >= 0 {
			continue
		}
		if f.element("chunk") != nil && e.find("packed_position") >= 0 {
			return axes, f.tally.NoTriangles(e.count) // compressed Gaussian splats
		}
		return axes, fmt.Errorf(`element "vertex" has no number named %q: export the file with x, y and z`, name)
	}
	return axes, nil
}

func (e *element) areFloat32(properties [3]int) bool {
	for _, i := range properties {
		if e.properties[i].value != (scalar{floating, 4}) {
			return false
		}
	}
	return true
}

// takePositions adds sinks for the properties axes, which hold x, y and z.
func (s sinks) takePositions(e *element, axes [3]int) []geom.Vec3 {
	positions := make([]geom.Vec3, e.count)
	for axis, i := range axes {
		s[i] = func(record int, value float64) { positions[record][axis] = value }
	}
	return positions
}

// copyPositions is the fast path for float32 coordinates in a grid.
func copyPositions(e *element, axes [3]int, order encoding) [][3]float32 {
	positions := make([][3]float32, e.count)
	g := e.grid
	parallel.Ranges(e.count, func(start, end int) {
		x := g.columns[axes[0]].offset
		y := g.columns[axes[1]].offset
		z := g.columns[axes[2]].offset
		for i := start; i < end; i++ {
			record := g.records[i*g.stride:]
			p := &positions[i]
			p[0] = math.Float32frombits(word(record[x:], order))
			p[1] = math.Float32frombits(word(record[y:], order))
			p[2] = math.Float32frombits(word(record[z:], order))
		}
	})
	return positions
}

package ply

import (
	"cmp"
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/geom"
)

// vertices holds the positions in one of two precisions, and what else there is.
type vertices struct {
	count  int
	narrow [][3]float32 // if the file has them so
	wide   []geom.Vec3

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
	var axes [3]int // the property for each
	allFloat32 := true
	for axis, name := range [3]string{"x", "y", "z"} {
		i := e.findNumber(name)
		if i < 0 {
			if f.element("chunk") != nil && e.find("packed_position") >= 0 {
				return nil, f.tally.NoTriangles(e.count) // compressed Gaussian splats
			}
			return nil, fmt.Errorf(`element "vertex" has no number named %q: export the file with x, y and z`, name)
		}
		axes[axis] = i
		allFloat32 = allFloat32 && e.properties[i].value == scalar{floating, 4}
	}

	// The lines of a text are only counted so far, and may lack most of their values.
	if len(e.properties) > len(f.data)/e.count {
		_, err := f.walk(e, e.blocks[0].offset)
		return nil, cmp.Or(err, errCutOff)
	}

	v, s := &vertices{count: e.count}, make(sinks, len(e.properties))
	v.normals, v.colors = s.takeNormals(e), s.takeColors(e)
	v.values = s.takeValues(e, axes[:])
	if e.grid != nil && allFloat32 {
		v.narrow = copyPositions(e, axes, f.encoding)
	} else {
		wide := make([]geom.Vec3, e.count)
		for axis, i := range axes {
			s[i] = func(record int, value float64) { wide[record][axis] = value }
		}
		v.wide = wide
	}
	if err := f.fill(s, e); err != nil {
		return nil, err
	}
	assemble.Linearize(v.colors)
	return v, nil
}

// copyPositions is the fast path for float32 coordinates in a grid.
func copyPositions(e *element, axes [3]int, order encoding) [][3]float32 {
	positions, g := make([][3]float32, e.count), e.grid
	parallel.Ranges(e.count, func(start, end int) {
		x, y, z := g.columns[axes[0]].offset, g.columns[axes[1]].offset, g.columns[axes[2]].offset
		for i := start; i < end; i++ {
			record, p := g.records[i*g.stride:], &positions[i]
			p[0] = math.Float32frombits(word(record[x:], order))
			p[1] = math.Float32frombits(word(record[y:], order))
			p[2] = math.Float32frombits(word(record[z:], order))
		}
	})
	return positions
}

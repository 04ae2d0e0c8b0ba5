package gltf

import (
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/draco"
)

type dracoExtensions struct {
	Draco *struct {
		BufferView *natural
		Attributes map[string]natural // their ids in the stream
	} `json:"KHR_draco_mesh_compression"`
}

// dracoSource is where an accessor's elements are in a Draco stream.
type dracoSource struct {
	view      natural // or noView
	attribute natural // or dracoIndices
}

const (
	noView       = -1
	dracoIndices = -1
)

var dracoComponents = map[draco.Type]natural{
	draco.Int8:    int8Component,
	draco.Uint8:   uint8Component,
	draco.Int16:   int16Component,
	draco.Uint16:  uint16Component,
	draco.Uint32:  uint32Component,
	draco.Float32: float32Component,
}

// routeDraco points the accessors of compressed primitives at their streams, so
// that they are read like any others.
func (d *document) routeDraco() {
	declared := len(d.Accessors)
	for _, m := range d.Meshes {
		for i := range m.Primitives {
			d.routePrimitive(&m.Primitives[i], declared)
		}
	}
}

// routePrimitive points the accessors of p at its stream, if it has one. declared
// is the number of accessors in the file; any after those were added by routing.
func (d *document) routePrimitive(p *primitive, declared int) {
	stream := p.Extensions.Draco
	if stream == nil {
		return
	}
	view := orDefault(stream.BufferView, noView)
	for _, name := range slices.Sorted(maps.Keys(stream.Attributes)) {
		if index, ok := p.Attributes[name]; ok {
			p.Attributes[name] = d.routeAccessor(index, dracoSource{view, stream.Attributes[name]}, declared)
		}
	}
	indices := dracoSource{view, dracoIndices}
	if p.Indices != nil {
		*p.Indices = d.routeAccessor(*p.Indices, indices, declared)
	} else {
		added := d.addAccessor(accessor{ComponentType: uint32Component, Type: scalar.name, draco: &indices})
		p.Indices = &added
	}
	if orDefault(p.Mode, trianglesMode) == stripMode {
		p.Mode = nil // a stream always holds a list of triangles
	}
}

// routeAccessor points the accessor at index at source, and returns the index to
// use for it from now on.
func (d *document) routeAccessor(index natural, source dracoSource, declared int) natural {
	if int(index) >= declared {
		return index // whoever reads the accessor reports the bad index
	}
	a := d.Accessors[index]
	if a.draco != nil && *a.draco != source {
		// Some exporters give different streams one accessor, if their counts agree.
		index = d.addAccessor(a)
	}
	d.Accessors[index].draco = &source
	return index
}

// addAccessor appends a, and returns its index.
func (d *document) addAccessor(a accessor) natural {
	d.Accessors = append(d.Accessors, a)
	return natural(len(d.Accessors) - 1)
}

// locateInDraco finds an accessor's elements in its stream, and corrects its count:
// the encoder merges and splits vertices, and not every exporter notes the result.
func (r *reader) locateInDraco(a *accessor, s shape) (elements, error) {
	mesh, err := r.dracoViews.get(a.draco.view, r.readDraco)
	if err != nil {
		return elements{}, err
	}
	if a.draco.attribute == dracoIndices {
		if s != scalar {
			return elements{}, fmt.Errorf("it holds indices, which cannot be %s: %s", s.name, exportAgain)
		}
		a.Count = natural(3 * len(mesh.Triangles))
		return r.packIndices(mesh.Triangles)
	}
	id := a.draco.attribute
	stored := mesh.Attributes[int(id)]
	switch {
	case stored == nil:
		return elements{}, fmt.Errorf("its Draco data has no attribute %d: %s", id, exportAgain)
	case stored.Garbled:
		return elements{}, errors.New("the Draco encoder lost these integer normals: " +
			"compress the model again, with normals as floats")
	case stored.Components != s.width || dracoComponents[stored.Type] == 0:
		return elements{}, fmt.Errorf("its type is not that of Draco attribute %d: %s", id, exportAgain)
	}
	a.Count = natural(mesh.Points)
	return elements{
		data:       stored.Data,
		stride:     stored.Stride(),
		component:  dracoComponents[stored.Type],
		normalized: a.Normalized || (stored.Normalized && a.ComponentType == float32Component),
	}, nil
}

// packIndices stores triangles as a buffer view would, so that an accessor can read them.
func (r *reader) packIndices(triangles [][3]uint32) (elements, error) {
	if err := r.reserve(len(triangles), triangleSize); err != nil {
		return elements{}, err
	}
	data := make([]byte, 0, triangleSize*len(triangles))
	for _, t := range triangles {
		for _, index := range t {
			data = binary.LittleEndian.AppendUint32(data, index)
		}
	}
	return elements{data: data, stride: wordSize, component: uint32Component}, nil
}

func (r *reader) readDraco(view natural) (*draco.Mesh, error) {
	if view == noView {
		return nil, errors.New("its Draco extension names no buffer view: " + exportAgain)
	}
	data, _, err := r.view(view)
	if err != nil {
		return nil, err
	}
	r.compressedBytes += len(data)
	var overBudget error
	mesh, err := draco.Decode(data, func(count, size int) error {
		overBudget = r.reserve(count, size)
		return overBudget
	})
	if overBudget != nil {
		return mesh, err // the budget's error has a remedy of its own
	}
	if err != nil {
		return nil, fmt.Errorf("buffer view %d, compressed by Draco: %w: %s", view, err, exportAgain)
	}
	return mesh, nil
}

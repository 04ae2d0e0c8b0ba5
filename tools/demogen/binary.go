package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"
)

// typeNames is indexed by the number of components in an element.
var typeNames = []string{1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4"}

// addFloats adds an accessor whose elements have width values each, and returns its index.
func (d *document) addFloats(values []float32, width, target int) int {
	least := slices.Clone(values[:width])
	most := slices.Clone(values[:width])
	var data []byte
	for i, x := range values {
		component := i % width
		least[component] = min(least[component], x)
		most[component] = max(most[component], x)
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(x))
	}
	view := d.addView(data, target)
	d.Accessors = append(d.Accessors, accessor{
		BufferView:    view,
		ComponentType: float,
		Count:         len(values) / width,
		Type:          typeNames[width],
		Min:           least,
		Max:           most,
	})
	return len(d.Accessors) - 1
}

// addShorts is like addFloats, for indices and for colours, which are normalized.
func (d *document) addShorts(values []uint16, width, target int) int {
	var data []byte
	for _, x := range values {
		data = binary.LittleEndian.AppendUint16(data, x)
	}
	view := d.addView(data, target)
	d.Accessors = append(d.Accessors, accessor{
		BufferView:    view,
		ComponentType: unsignedShort,
		Normalized:    target == forVertices,
		Count:         len(values) / width,
		Type:          typeNames[width],
	})
	return len(d.Accessors) - 1
}

// addView adds data to the binary chunk, and returns the index of its buffer view.
func (d *document) addView(data []byte, target int) int {
	view := bufferView{ByteOffset: len(d.binary), ByteLength: len(data), Target: target}
	d.BufferViews = append(d.BufferViews, view)
	d.binary = padded(append(d.binary, data...), 0)
	return len(d.BufferViews) - 1
}

// glb returns the finished document as a file: a header, the JSON chunk and the binary chunk.
func (d *document) glb() ([]byte, error) {
	const version, headerBytes = 2, 12
	d.Buffers[0] = map[string]int{"byteLength": len(d.binary)}
	text, err := json.Marshal(d)
	if err != nil {
		return nil, err
	}
	chunks := slices.Concat(chunk("JSON", padded(text, ' ')), chunk("BIN\x00", d.binary))
	return slices.Concat([]byte("glTF"), word(version), word(headerBytes+len(chunks)), chunks), nil
}

func chunk(kind string, data []byte) []byte {
	return slices.Concat(word(len(data)), []byte(kind), data)
}

func word(value int) []byte { return binary.LittleEndian.AppendUint32(nil, uint32(value)) }

// padded appends filler to data, up to a multiple of 4 bytes.
func padded(data []byte, filler byte) []byte {
	missing := (4 - len(data)%4) % 4
	return append(data, bytes.Repeat([]byte{filler}, missing)...)
}

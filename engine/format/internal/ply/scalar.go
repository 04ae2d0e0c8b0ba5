package ply

import (
	"encoding/binary"
	"math"

	"github.com/voxkiln/voxkiln/engine/format/internal/endian"
)

// scalar is the type of a value. The zero scalar is no type.
type scalar struct {
	kind scalarKind
	size int // in bytes
}

type scalarKind int

const (
	signed scalarKind = iota + 1
	unsigned
	floating
)

var scalars = map[string]scalar{
	"char": {signed, 1}, "int8": {signed, 1}, "uchar": {unsigned, 1}, "uint8": {unsigned, 1},
	"short": {signed, 2}, "int16": {signed, 2}, "ushort": {unsigned, 2}, "uint16": {unsigned, 2},
	"int": {signed, 4}, "int32": {signed, 4}, "uint": {unsigned, 4}, "uint32": {unsigned, 4},
	"int64": {signed, 8}, "uint64": {unsigned, 8},
	"float": {floating, 4}, "float32": {floating, 4}, "double": {floating, 8}, "float64": {floating, 8},
}

// decode returns the value that b starts with.
func (t scalar) decode(b []byte, order encoding) float64 {
	raw := endian.Unsigned(b, int(t.size), order == bigEndian)
	switch {
	case t.kind == unsigned:
		return float64(raw)
	case t.kind == signed:
		return float64(endian.Signed(raw, int(t.size)))
	case t.size == 4:
		return float64(math.Float32frombits(uint32(raw)))
	}
	return math.Float64frombits(raw)
}

// word returns the 32 bits that b starts with. Unlike a [binary.ByteOrder], it
// is inlined.
func word(b []byte, order encoding) uint32 {
	if order == bigEndian {
		return binary.BigEndian.Uint32(b)
	}
	return binary.LittleEndian.Uint32(b)
}

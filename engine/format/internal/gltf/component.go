package gltf

import (
	"encoding/binary"
	"math"
)

// The values of componentType.
const (
	int8Component    = 5120
	uint8Component   = 5121
	int16Component   = 5122
	uint16Component  = 5123
	uint32Component  = 5125
	float32Component = 5126
)

// componentSizes holds the size in bytes of each component type.
var componentSizes = map[natural]int{
	int8Component:    1,
	uint8Component:   1,
	int16Component:   2,
	uint16Component:  2,
	uint32Component:  4,
	float32Component: 4,
}

func isUnsigned(component natural) bool {
	return component == uint8Component || component == uint16Component || component == uint32Component
}

// elements is a run of stored values, all of which are known to lie in data.
type elements struct {
	data       []byte
	stride     int
	component  natural
	normalized bool
}

// vector is an element of several components.
type vector interface {
	[1]float32 | [2]float32 | [3]float32 | [4]float32 | [16]float32
}

// decodeVectors fills dst with the first elements of e.
func decodeVectors[V vector](dst []V, e elements) {
	for i := range dst {
		data := e.data[i*e.stride:]
		for c := range len(dst[i]) {
			if e.component == float32Component {
				dst[i][c] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*c:]))
			} else {
				dst[i][c] = e.quantized(data, c)
			}
		}
	}
}

// quantized returns what the integer component c of an element stands for.
func (e *elements) quantized(element []byte, c int) float32 {
	var value, highest float32
	switch e.component {
	case int8Component:
		value = float32(int8(element[c]))
		highest = math.MaxInt8
	case uint8Component:
		value = float32(element[c])
		highest = math.MaxUint8
	case int16Component:
		value = float32(int16(binary.LittleEndian.Uint16(element[2*c:])))
		highest = math.MaxInt16
	case uint16Component:
		value = float32(binary.LittleEndian.Uint16(element[2*c:]))
		highest = math.MaxUint16
	default:
		value = float32(binary.LittleEndian.Uint32(element[4*c:]))
		highest = math.MaxUint32
	}
	if e.normalized {
		return max(value/highest, -1)
	}
	return value
}

// decodeIndices fills dst with the first elements of e, which are unsigned scalars.
func decodeIndices(dst []uint32, e elements) {
	switch e.component {
	case uint8Component:
		for i := range dst {
			dst[i] = uint32(e.data[i*e.stride])
		}
	case uint16Component:
		for i := range dst {
			dst[i] = uint32(binary.LittleEndian.Uint16(e.data[i*e.stride:]))
		}
	default:
		for i := range dst {
			dst[i] = binary.LittleEndian.Uint32(e.data[i*e.stride:])
		}
	}
}

package draco

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
)

// The ways to store an attribute's values. All but the first go through integers.
const (
	rawEncoding = iota
	integerEncoding
	quantizedEncoding
	normalEncoding
)

const maxQuantizationBits = 30

func (a *storedAttribute) checkEncoding(s *stream) {
	fits := true
	switch a.encoding {
	case rawEncoding:
	case integerEncoding:
		fits = a.Type <= Uint32
	case quantizedEncoding:
		fits = a.Type == Float32
	case normalEncoding:
		fits = a.Type == Float32 && a.Components == 3
	default:
		s.unknown("attribute encoding", int(a.encoding))
	}
	if !fits {
		s.damaged(fmt.Sprintf("the encoding of attribute %d does not fit its type", a.id))
	}
}

func (a *storedAttribute) readValues(s *stream, g attributeGroup, shape *positions) {
	switch a.encoding {
	case rawEncoding:
		a.Data = bytes.Clone(s.take(g.entries * a.Stride()))
	case normalEncoding:
		a.readIntegers(s, g, 2, shape)
	default:
		a.readIntegers(s, g, a.Components, shape)
	}
}

// restore reads what it takes to turn the integers into Data, and does so.
func (a *storedAttribute) restore(s *stream, entries int) {
	if a.encoding == rawEncoding || !s.afford(entries, a.Stride()) {
		return
	}
	// An integer is appended as four bytes and then cut to its size, hence the spare three.
	data := make([]byte, 0, entries*a.Stride()+3)
	switch a.encoding {
	case integerEncoding:
		size := typeSizes[a.Type]
		for _, v := range a.integers {
			data = binary.LittleEndian.AppendUint32(data, uint32(v))[:len(data)+size]
		}
	case quantizedEncoding:
		data = a.dequantize(s, data)
	case normalEncoding:
		o := octahedronOf(readBitCount(s, 2))
		for pair := range slices.Chunk(a.integers, 2) {
			for _, v := range o.unitVector(pair[0], pair[1]) {
				data = appendFloat(data, v)
			}
		}
	}
	a.Data = data
}

// dequantize reads the cube that the integers are measured in, and appends them to
// data as floats.
func (a *storedAttribute) dequantize(s *stream, data []byte) []byte {
	origin := make([]float32, a.Components)
	for c := range origin {
		origin[c] = s.float()
	}
	side := s.float()
	highest := (int32(1) << readBitCount(s, 1)) - 1
	step := side / float32(highest)
	for tuple := range slices.Chunk(a.integers, a.Components) {
		for c, v := range tuple {
			// The conversion forbids a fused multiply-add, which would round differently.
			data = appendFloat(data, float32(float32(v)*step)+origin[c])
		}
	}
	return data
}

func readBitCount(s *stream, least int) int {
	bits := int(s.byte())
	if bits < least || bits > maxQuantizationBits {
		s.damaged(fmt.Sprintf("an attribute is quantized to %d bits", bits))
		return least
	}
	return bits
}

func appendFloat(data []byte, v float32) []byte {
	return binary.LittleEndian.AppendUint32(data, math.Float32bits(v))
}

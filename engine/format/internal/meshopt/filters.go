package meshopt

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// filter turns elements from a form that compresses well into what accessors
// expect, in place.
type filter struct {
	strides strideRule
	undo    func(elements []byte, stride int)
}

var filters = map[string]filter{
	"OCTAHEDRAL":  {oneOf(4, 8), eachQuad(octahedral)},
	"QUATERNION":  {oneOf(8, 8), eachQuad(quaternion)},
	"COLOR":       {oneOf(4, 8), eachQuad(color)},
	"EXPONENTIAL": {wholeWords, exponential},
}

// quad is an element's four components, read as signed.
type quad [4]int32

// eachQuad makes a filter for elements of four components, of 8 or 16 bits each.
// The mask that convert gets has that many bits set.
func eachQuad(convert func(q quad, mask int32) quad) func([]byte, int) {
	return func(elements []byte, stride int) {
		for element := range slices.Chunk(elements, stride) {
			var q quad
			if stride == 4 {
				for i := range q {
					q[i] = int32(int8(element[i]))
				}
				for i, v := range convert(q, math.MaxUint8) {
					element[i] = byte(v)
				}
				continue
			}
			for i := range q {
				q[i] = int32(int16(binary.LittleEndian.Uint16(element[2*i:])))
			}
			for i, v := range convert(q, math.MaxUint16) {
				binary.LittleEndian.PutUint16(element[2*i:], uint16(v))
			}
		}
	}
}

// octahedral takes a point on an unfolded octahedron, and the value that stands
// for 1, to a unit vector. The fourth component passes through.
func octahedral(q quad, mask int32) quad {
	x, y := float64(q[0]), float64(q[1])
	z := float64(q[2]) - math.Abs(x) - math.Abs(y)
	if z < 0 {
		x -= math.Copysign(z, x)
		y -= math.Copysign(z, y)
	}
	length := math.Sqrt(x*x + y*y + z*z)
	if length == 0 {
		return q
	}
	scale := float64(mask>>1) / length
	return quad{round(x * scale), round(y * scale), round(z * scale), q[3]}
}

// quaternion restores the largest component from the other three. The last value
// holds its place in two bits, below the scale.
func quaternion(q quad, _ int32) (unit quad) {
	largest := int(q[3] & 3)
	scale := 1 / (math.Sqrt2 * float64(q[3]|3))
	rest := 1.0
	for i, stored := range q[:3] {
		v := float64(stored) * scale
		rest -= v * v
		unit[(largest+1+i)%4] = round(v * math.MaxInt16)
	}
	unit[largest] = round(math.Sqrt(max(rest, 0)) * math.MaxInt16)
	return unit
}

// color takes YCoCg and alpha to RGBA. Alpha's highest set bit marks the precision
// of all four, and leaves alpha one bit short.
func color(q quad, mask int32) (rgba quad) {
	luma := q[0] & mask
	orange := q[1]
	green := q[2]
	marked := q[3] & mask
	precision := bits.Len32(uint32(marked | 1))
	white := (int32(1) << precision) - 1
	alpha := ((marked << 1) & white) | (marked & 1) // without the mark, and with its lowest bit repeated
	for i, v := range (quad{luma + orange - green, luma + green, luma - orange - green, alpha}) {
		rgba[i] = min(max(round(float64(v)*float64(mask)/float64(white)), 0), mask)
	}
	return rgba
}

// exponential takes words with an 8-bit exponent over a 24-bit mantissa to floats.
func exponential(elements []byte, _ int) {
	for word := range slices.Chunk(elements, 4) {
		v := int32(binary.LittleEndian.Uint32(word))
		mantissa := (v << 8) >> 8 // with its sign
		exponent := v >> 24
		value := math.Ldexp(float64(mantissa), int(exponent))
		binary.LittleEndian.PutUint32(word, math.Float32bits(float32(value)))
	}
}

func round(v float64) int32 { return int32(math.Round(v)) }

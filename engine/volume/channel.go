package volume

import (
	"encoding/binary"
	"math"

	"github.com/x448/float16"
)

// Type is how a channel stores each of its components, little-endian.
type Type string

// The types of components.
const (
	SRGB8   Type = "srgb8"   // a byte for 0 to 1: sRGB for the first three components, and linear for a fourth
	Uint32  Type = "uint32"  // an unsigned integer of 4 bytes
	Float16 Type = "float16" // an IEEE 754 float of 2 bytes
	Float32 Type = "float32" // an IEEE 754 float of 4 bytes
)

// Bytes returns the size of one component, or 0 for an unknown type.
func (t Type) Bytes() int {
	switch t {
	case SRGB8:
		return 1
	case Float16:
		return 2
	case Uint32, Float32:
		return 4
	}
	return 0
}

// Blend is how several values in one voxel become one, component by component.
type Blend string

// The blend rules.
const (
	Average Blend = "average" // their mean
	Max     Blend = "max"     // the largest
	Add     Blend = "add"     // their sum
)

// The names of the channels that the engine computes itself.
const (
	Albedo   = "albedo"   // 4 SRGB8: red, green, blue and alpha
	Normal   = "normal"   // 3 floats: the surface's normal, of unit length
	Emissive = "emissive" // 3 floats: the light that the surface gives off, in linear red, green and blue
	Coverage = "coverage" // 1 float: the surface's area in the voxel, in voxel faces
	Material = "material" // 1 Uint32: the number of the surface's material
	Object   = "object"   // 1 Uint32: the number of the object that the surface belongs to
	Light    = "light"    // 3 floats: the radiance that leaves the voxel
	SH       = "sh"       // 4 floats: spherical harmonics of the luminance that arrives
	SHRGB    = "sh_rgb"   // 12 floats: the harmonics of SH for red, then green, then blue
)

// Channel is a value that every set voxel has. [Layout.Validate] checks its fields.
type Channel struct {
	Name       string // a letter, then up to 63 letters, digits and underscores
	Type       Type   // how each component is stored
	Components int    // the numbers in one value: at least 1, and at most 4 for SRGB8
	Blend      Blend  // how the values that meet in one voxel become one
}

const (
	colourComponents = 3 // those of an SRGB8 value that are sRGB; alpha follows them
	maxFloat16       = 65504
)

// Bytes returns the room that the channel takes in a row: the size of its components,
// padded to a multiple of 4.
func (c Channel) Bytes() int { return (c.Components*c.Type.Bytes() + 3) &^ 3 }

// Decode returns a component, counted from 0, of the value that data starts with. For a
// voxel's row, data is the row from the offset of [Layout.Find] on. An [SRGB8]
// component comes back linear, from 0 to 1.
func (c Channel) Decode(data []byte, component int) float64 {
	data = data[component*c.Type.Bytes():]
	switch c.Type {
	case SRGB8:
		if component < colourComponents {
			return linearOfSRGB[data[0]]
		}
		return float64(data[0]) / 255
	case Float16:
		return float64(float16.Frombits(binary.LittleEndian.Uint16(data)).Float32())
	case Float32:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
	}
	return float64(binary.LittleEndian.Uint32(data))
}

// Encode stores value as a component of the value that data starts with: it is the
// reverse of [Channel.Decode]. It stores the nearest finite value that fits. Only a
// float can hold NaN: other types store 0.
func (c Channel) Encode(data []byte, component int, value float64) {
	if math.IsNaN(value) && (c.Type == SRGB8 || c.Type == Uint32) {
		value = 0 // processors differ in what integer they make of NaN
	}
	data = data[component*c.Type.Bytes():]
	switch {
	case c.Type == SRGB8 && component < colourComponents:
		data[0] = srgbOfLinear(value)
	case c.Type == SRGB8:
		data[0] = uint8(math.Round(255 * clamp(value, 0, 1)))
	case c.Type == Float16:
		finite := float32(clamp(value, -maxFloat16, maxFloat16))
		binary.LittleEndian.PutUint16(data, float16.Fromfloat32(finite).Bits())
	case c.Type == Float32:
		finite := float32(clamp(value, -math.MaxFloat32, math.MaxFloat32))
		binary.LittleEndian.PutUint32(data, math.Float32bits(finite))
	default:
		binary.LittleEndian.PutUint32(data, uint32(math.Round(clamp(value, 0, math.MaxUint32))))
	}
}

func clamp[T int | float64](value, low, high T) T { return min(max(value, low), high) }

// The sRGB curve is a straight line near black, up to these values, and a power above.
const (
	lastStraightLinear = 0.0031308
	lastStraightByte   = 10
)

func srgbOfLinear(value float64) uint8 {
	if value > lastStraightLinear {
		return uint8(math.Round(255 * min(1.055*math.Pow(value, 1/2.4)-0.055, 1)))
	}
	return uint8(math.Round(255 * 12.92 * max(value, 0)))
}

// linearOfSRGB holds the linear value of each sRGB byte.
var linearOfSRGB = func() (table [256]float64) {
	for i := range table {
		if i <= lastStraightByte {
			table[i] = float64(i) / 255 / 12.92
		} else {
			table[i] = math.Pow((float64(i)/255+0.055)/1.055, 2.4)
		}
	}
	return table
}()

package volume

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/x448/float16"
)

// Type is how a channel stores each of its components, little-endian.
type Type string

// The types.
const (
	SRGB8   Type = "srgb8" // a byte; sRGB for the first three components, and linear for a fourth
	Uint32  Type = "uint32"
	Float16 Type = "float16"
	Float32 Type = "float32"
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

// Blend is how several values in one voxel become one.
type Blend string

// The blend rules.
const (
	Average Blend = "average"
	Max     Blend = "max"
	Add     Blend = "add"
)

// The names of the channels that the engine computes itself.
const (
	Albedo   = "albedo"   // 4 SRGB8: red, green, blue and alpha
	Normal   = "normal"   // 3 floats, of unit length
	Emissive = "emissive" // 3 floats, linear
	Coverage = "coverage" // 1 float: the surface's area in the voxel, in voxel faces
	Material = "material" // 1 Uint32
	Object   = "object"   // 1 Uint32
	Light    = "light"    // 3 floats: the radiance that leaves the voxel
	SH       = "sh"       // 4 floats: spherical harmonics of the luminance that arrives
	SHRGB    = "sh_rgb"   // 12 floats: the same for red, then green, then blue
)

// Channel is a value that every set voxel has.
type Channel struct {
	Name       string // a letter, then up to 63 letters, digits and underscores
	Type       Type
	Components int
	Blend      Blend
}

// Bytes returns the room that the channel takes in a row: a multiple of 4.
func (c Channel) Bytes() int { return (c.Components*c.Type.Bytes() + 3) &^ 3 }

// Decode returns one component of the value that data starts with. A colour comes
// back linear, from 0 to 1.
func (c Channel) Decode(data []byte, component int) float64 {
	switch data = data[component*c.Type.Bytes():]; {
	case c.Type == SRGB8 && component < 3:
		return linearOf[data[0]]
	case c.Type == SRGB8:
		return float64(data[0]) / 255
	case c.Type == Float16:
		return float64(float16.Frombits(binary.LittleEndian.Uint16(data)).Float32())
	case c.Type == Float32:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
	}
	return float64(binary.LittleEndian.Uint32(data))
}

// Encode is the reverse of [Channel.Decode]. It stores the nearest finite value
// that fits. Only a float can hold NaN: other types store 0.
func (c Channel) Encode(data []byte, component int, value float64) {
	if math.IsNaN(value) && (c.Type == SRGB8 || c.Type == Uint32) {
		value = 0 // converting it would give what the processor likes
	}
	switch data = data[component*c.Type.Bytes():]; {
	case c.Type == SRGB8 && component < 3 && value > 0.0031308:
		data[0] = uint8(math.Round(255 * min(1.055*math.Pow(value, 1/2.4)-0.055, 1)))
	case c.Type == SRGB8 && component < 3:
		data[0] = uint8(math.Round(255 * 12.92 * max(value, 0)))
	case c.Type == SRGB8:
		data[0] = uint8(math.Round(255 * min(max(value, 0), 1)))
	case c.Type == Float16:
		binary.LittleEndian.PutUint16(data, float16.Fromfloat32(float32(min(max(value, -65504), 65504))).Bits())
	case c.Type == Float32:
		binary.LittleEndian.PutUint32(data, math.Float32bits(float32(min(max(value, -math.MaxFloat32), math.MaxFloat32))))
	default:
		binary.LittleEndian.PutUint32(data, uint32(math.Round(min(max(value, 0), math.MaxUint32))))
	}
}

var linearOf = func() (table [256]float64) {
	for i := range table {
		if table[i] = float64(i) / 255 / 12.92; i > 10 {
			table[i] = math.Pow((float64(i)/255+0.055)/1.055, 2.4)
		}
	}
	return table
}()

// MaxRowBytes is the most that all channels of a voxel may take together.
const MaxRowBytes = 256

// Layout is a volume's channels. A voxel's row of bytes holds them in this order.
type Layout []Channel

// RowBytes returns the size of a row.
func (l Layout) RowBytes() int {
	size := 0
	for _, c := range l {
		size += c.Bytes()
	}
	return size
}

// Find returns the channel of the given name, and where in a row it starts.
func (l Layout) Find(name string) (c Channel, offset int, found bool) {
	for _, c := range l {
		if c.Name == name {
			return c, offset, true
		}
		offset += c.Bytes()
	}
	return Channel{}, 0, false
}

var channelName = regexp.MustCompile(`^[A-Za-z]\w{0,63}$`)

// reserved names stand beside the channels' in files.
var reserved = []string{"origin", "voxel_size", "dims", "coords", "density", "none", "x", "y", "z"}

// Validate returns an error if a channel is malformed or repeated, or if they do
// not fit a row.
func (l Layout) Validate() error {
	for i, c := range l {
		_, _, repeated := l[:i].Find(c.Name)
		switch {
		case !channelName.MatchString(c.Name) || slices.Contains(reserved, c.Name):
			return fmt.Errorf("%q cannot name a channel: use a letter and then up to 63 letters, digits and underscores, but none of %v", c.Name, reserved)
		case repeated:
			return fmt.Errorf("there are two channels called %s", c.Name)
		case c.Type.Bytes() == 0 || c.Components < 1 || c.Components > MaxRowBytes || c.Type == SRGB8 && c.Components > 4:
			return fmt.Errorf("channel %s cannot have %d components of type %q", c.Name, c.Components, c.Type)
		case c.Blend != Average && c.Blend != Max && c.Blend != Add:
			return fmt.Errorf("channel %s blends by %q: use average, max or add", c.Name, c.Blend)
		case l[:i+1].RowBytes() > MaxRowBytes:
			return fmt.Errorf("the channels take more than %d bytes a voxel", MaxRowBytes)
		}
	}
	return nil
}

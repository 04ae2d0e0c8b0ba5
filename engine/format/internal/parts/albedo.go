package parts

import (
	"encoding/binary"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// AlbedoChannel is the albedo as the engine gives it.
var AlbedoChannel = volume.Channel{Name: volume.Albedo, Type: volume.SRGB8, Components: 4, Blend: volume.Average}

// Color is sRGB red, green and blue, and alpha, from the lowest byte up.
type Color uint32

// Component returns red, green, blue or alpha, for an i from 0 to 3.
func (c Color) Component(i int) uint8 { return uint8(c >> (8 * i)) }

// Linear returns the light, from 0 to 1, of a red, green or blue component.
func Linear(component uint8) float64 { return AlbedoChannel.Decode([]byte{component}, 0) }

// Albedo finds the colour in a row.
type Albedo struct {
	channel volume.Channel
	offset  int
	direct  bool // the row holds a Color as it is
}

// FindAlbedo returns nil unless a layout has an albedo of 3 or 4 components.
func FindAlbedo(layout volume.Layout) *Albedo {
	channel, offset, _ := layout.Find(volume.Albedo)
	if channel.Components != 3 && channel.Components != 4 {
		return nil
	}
	return &Albedo{
		channel: channel,
		offset:  offset,
		direct:  channel.Type == volume.SRGB8 && channel.Components == 4,
	}
}

// Of returns the colour of the row that data starts with.
func (a *Albedo) Of(data []byte) Color {
	if a.direct {
		return Color(binary.LittleEndian.Uint32(data[a.offset:]))
	}
	return a.convert(data[a.offset:])
}

func (a *Albedo) convert(value []byte) Color {
	color := [4]byte{3: 255}
	for i := range a.channel.Components {
		AlbedoChannel.Encode(color[:], i, a.channel.Decode(value, i))
	}
	return Color(binary.LittleEndian.Uint32(color[:]))
}

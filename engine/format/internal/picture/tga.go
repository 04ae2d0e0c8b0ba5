package picture

import (
	"encoding/binary"
	"image"
	"image/color"
	"io"
	"slices"
)

const tgaHeaderSize = 18

// The kinds of TGA image, and the flag for their run-length encoding.
const (
	tgaMapped = 1
	tgaColor  = 2
	tgaGray   = 3
	tgaRuns   = 8
)

type tgaHeader struct {
	IDSize, HasPalette, Kind    uint8
	PaletteStart, PaletteLength uint16
	PaletteBits                 uint8
	_                           [2]uint16
	Width, Height               uint16
	Bits, Descriptor            uint8
}

// isTGA goes by whether the header makes sense, as the format has no magic.
func isTGA(data []byte) bool {
	var h tgaHeader
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil || h.HasPalette > 1 {
		return false
	}
	colorBits := []uint8{15, 16, 24, 32}
	switch h.Kind &^ tgaRuns {
	case tgaMapped:
		return h.HasPalette == 1 && h.Bits == 8 && slices.Contains(colorBits, h.PaletteBits)
	case tgaColor:
		return slices.Contains(colorBits, h.Bits)
	}
	return h.Kind&^tgaRuns == tgaGray && h.Bits == 8
}

// decodeTGA takes data that [isTGA] accepts.
func decodeTGA(data []byte) (image.Image, error) {
	var h tgaHeader
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil {
		return nil, err
	}
	width, height := int(h.Width), int(h.Height)
	if err := checkSize(width, height, len(data)); err != nil {
		return nil, err
	}
	size, entrySize := (int(h.Bits)+7)/8, (int(h.PaletteBits)+7)/8
	paletteAt := tgaHeaderSize + int(h.IDSize)
	pixels := data[min(paletteAt+int(h.HasPalette)*int(h.PaletteLength)*entrySize, len(data)):]
	if h.Kind&tgaRuns != 0 {
		pixels = expandRuns(pixels, size, width*height*size)
	}
	if len(pixels) < width*height*size {
		return nil, undecodable("TGA", io.ErrUnexpectedEOF)
	}

	decoded := image.NewNRGBA(image.Rect(0, 0, width, height))
	const rightToLeft, topToBottom = 1 << 4, 1 << 5
	var anyAlpha uint8
	for i := range width * height {
		x, y, pixel := i%width, i/width, pixels[i*size:][:size]
		if h.Descriptor&rightToLeft != 0 {
			x = width - 1 - x
		}
		if h.Descriptor&topToBottom == 0 {
			y = height - 1 - y
		}
		if h.Kind&^tgaRuns == tgaMapped {
			entry := min(max(int(pixel[0])-int(h.PaletteStart), 0), int(h.PaletteLength)-1)
			if entry >= 0 {
				pixel = data[paletteAt+entry*entrySize:][:entrySize]
			}
		}
		c := tgaPixel(pixel)
		anyAlpha |= c.A
		decoded.SetNRGBA(x, y, c)
	}
	// Many writers leave an unused fourth byte at zero.
	for i := 3; anyAlpha == 0 && i < len(decoded.Pix); i += 4 {
		decoded.Pix[i] = 255
	}
	return decoded, nil
}

// expandRuns stops at the given length, or short of it if the packets do.
func expandRuns(packets []byte, size, length int) []byte {
	var pixels []byte
	for len(pixels) < length && len(packets) > 0 {
		count, repeats := int(packets[0]&0x7f)+1, 1
		if packets[0]&0x80 != 0 {
			count, repeats = 1, count
		}
		if packets = packets[1:]; len(packets) < count*size {
			break
		}
		for range repeats {
			pixels = append(pixels, packets[:count*size]...)
		}
		packets = packets[count*size:]
	}
	return pixels
}

func tgaPixel(p []byte) color.NRGBA {
	switch len(p) {
	case 1:
		return color.NRGBA{p[0], p[0], p[0], 255}
	case 2:
		packed := int(binary.LittleEndian.Uint16(p))
		five := func(shift int) uint8 { return uint8((packed>>shift&31*255 + 15) / 31) }
		return color.NRGBA{five(10), five(5), five(0), 255}
	case 3:
		return color.NRGBA{p[2], p[1], p[0], 255}
	}
	return color.NRGBA{p[2], p[1], p[0], p[3]}
}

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

// The flags in a header's descriptor.
const (
	tgaRightToLeft = 1 << 4
	tgaTopToBottom = 1 << 5
)

// kind returns the kind of image without the flag for run-length encoding.
func (h *tgaHeader) kind() uint8 { return h.Kind &^ tgaRuns }

// isTGA reports whether data starts with a header that makes sense. The format has no magic.
func isTGA(data []byte) bool {
	var h tgaHeader
	_, err := binary.Decode(data, binary.LittleEndian, &h)
	if err != nil || h.HasPalette > 1 {
		return false
	}
	colorBits := []uint8{15, 16, 24, 32}
	switch h.kind() {
	case tgaMapped:
		return h.HasPalette == 1 && h.Bits == 8 && slices.Contains(colorBits, h.PaletteBits)
	case tgaColor:
		return slices.Contains(colorBits, h.Bits)
	case tgaGray:
		return h.Bits == 8
	}
	return false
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
	size := (int(h.Bits) + 7) / 8
	entrySize := (int(h.PaletteBits) + 7) / 8
	paletteAt := tgaHeaderSize + int(h.IDSize)
	paletteSize := int(h.HasPalette) * int(h.PaletteLength) * entrySize
	pixels := data[min(paletteAt+paletteSize, len(data)):]
	if h.Kind&tgaRuns != 0 {
		pixels = expandRuns(pixels, size, width*height*size)
	}
	if len(pixels) < width*height*size {
		return nil, undecodable("TGA", io.ErrUnexpectedEOF)
	}

	decoded := image.NewNRGBA(image.Rect(0, 0, width, height))

	var anyAlpha uint8
	for i := range width * height {
		x := i % width
		y := i / width
		pixel := pixels[i*size:][:size]
		if h.Descriptor&tgaRightToLeft != 0 {
			x = width - 1 - x
		}
		if h.Descriptor&tgaTopToBottom == 0 {
			y = height - 1 - y
		}
		if h.kind() == tgaMapped {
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
	if anyAlpha == 0 {
		for i := 3; i < len(decoded.Pix); i += 4 {
			decoded.Pix[i] = 255
		}
	}
	return decoded, nil
}

// expandRuns returns the pixels, of size bytes each, in run-length packets. It stops
// at length bytes, or short of that if the packets end.
func expandRuns(packets []byte, size, length int) []byte {
	const isRun = 0x80 // in a packet's first byte, above its number of pixels less 1
	var pixels []byte
	for len(pixels) < length && len(packets) > 0 {
		head := packets[0]
		packets = packets[1:]
		stored := int(head&^isRun) + 1
		repeats := 1
		if head&isRun != 0 {
			repeats = stored
			stored = 1
		}
		if len(packets) < stored*size {
			break
		}
		for range repeats {
			pixels = append(pixels, packets[:stored*size]...)
		}
		packets = packets[stored*size:]
	}
	return pixels
}

func tgaPixel(p []byte) color.NRGBA {
	switch len(p) {
	case 1:
		return color.NRGBA{p[0], p[0], p[0], 255}
	case 2:
		packed := int(binary.LittleEndian.Uint16(p))
		widen := func(shift int) uint8 {
			fiveBits := (packed >> shift) & 31
			return uint8((fiveBits*255 + 15) / 31)
		}
		return color.NRGBA{widen(10), widen(5), widen(0), 255}
	case 3:
		return color.NRGBA{p[2], p[1], p[0], 255}
	}
	return color.NRGBA{p[2], p[1], p[0], p[3]}
}

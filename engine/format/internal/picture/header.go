package picture

import (
	"bytes"
	"encoding/binary"
	"image/color"

	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
)

// CheckHeader returns an error if header, the first [sidefile.HeaderSize] bytes of a file
// or all of a shorter one, already shows that [Decode] will fail.
func CheckHeader(header []byte) error {
	_, err := mayHaveAlpha(header)
	return err
}

// mayHaveAlpha reports whether header leaves it possible that a texel is not opaque. Its
// error is that of [CheckHeader].
func mayHaveAlpha(header []byte) (bool, error) {
	c := codecOf(header)
	if c == nil {
		return tgaMayHaveAlpha(header)
	}
	if c.decode == nil {
		return false, c.unsupported()
	}
	config, err := c.size(bytes.NewReader(header))
	if err != nil && len(header) < sidefile.HeaderSize {
		return false, undecodable(c.name, err)
	}
	if err != nil { // long metadata may have pushed the rest out of header
		return c.name != "JPEG", nil
	}

	switch c.name {
	case "JPEG":
		return false, nil
	case "PNG":
		hasChannel := config.ColorModel == color.NRGBAModel || config.ColorModel == color.NRGBA64Model
		// A tRNS chunk declares colours clear. It may come anywhere before the pixels, in IDAT.
		mayHaveClearColors := bytes.Contains(header, []byte("tRNS")) || !bytes.Contains(header, []byte("IDAT"))
		return hasChannel || mayHaveClearColors, nil
	case "WebP":
		return config.ColorModel != color.YCbCrModel, nil
	case "BMP":
		const bitsPerPixelAt = 28
		return header[bitsPerPixelAt] == 32, nil
	}
	return true, nil
}

func tgaMayHaveAlpha(header []byte) (bool, error) {
	if !isTGA(header) {
		return false, errUnknownFormat
	}
	var h tgaHeader
	if _, err := binary.Decode(header, binary.LittleEndian, &h); err != nil {
		return false, err
	}
	if h.kind() == tgaMapped {
		return h.PaletteBits == 32, nil
	}
	return h.Bits == 32, nil
}

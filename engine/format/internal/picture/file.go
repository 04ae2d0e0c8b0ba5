package picture

import (
	"bytes"
	"image"
	"image/color"
	"sync"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// Cutoff is the alpha below which a texel is a hole, in a format that does not state one.
const Cutoff = 0.5

// File is an image in a format that leaves it to the image whether its alpha counts.
type File struct {
	Image *scene.Image

	// AlphaMode returns AlphaMask if the image has holes, and otherwise AlphaOpaque. Its
	// first call reads the image. It is safe for concurrent use.
	AlphaMode func() (scene.AlphaMode, error)
}

// NewFile returns the image whose bytes read returns. It does not call read yet.
func NewFile(name string, read func() ([]byte, error)) *File {
	return &File{
		Image:     Lazy(name, read),
		AlphaMode: sync.OnceValues(func() (scene.AlphaMode, error) { return readAlphaMode(read) }),
	}
}

func readAlphaMode(read func() ([]byte, error)) (scene.AlphaMode, error) {
	data, err := read()
	if err != nil {
		return scene.AlphaOpaque, err
	}
	if lacksAlpha(data) {
		return scene.AlphaOpaque, nil
	}
	decoded, err := Decode(data)
	if err != nil {
		return scene.AlphaOpaque, err
	}
	if hasHoles(decoded) {
		return scene.AlphaMask, nil
	}
	return scene.AlphaOpaque, nil
}

// lacksAlpha reports whether the header in data rules out an alpha channel, which saves
// decoding most large textures.
func lacksAlpha(data []byte) bool {
	c := codecOf(data)
	if c == nil || c.size == nil {
		return false
	}
	header, err := c.size(bytes.NewReader(data))
	if err != nil {
		return false
	}
	// The header of a PNG does not show a colour that its tRNS chunk declares clear.
	if c.name == "PNG" && bytes.Contains(data, []byte("tRNS")) {
		return false
	}
	switch header.ColorModel {
	case color.YCbCrModel, color.CMYKModel, color.GrayModel, color.Gray16Model:
		return true
	case color.RGBAModel, color.RGBA64Model: // with alpha, these two formats give NRGBA
		return c.name == "PNG" || c.name == "JPEG"
	}
	return false
}

// hasHoles reports whether a texel of p is below the cutoff. An alpha of 0 everywhere is
// taken for a channel that the writer left unused.
func hasHoles(p image.Image) bool {
	if isOpaque(p) {
		return false
	}
	pixels := Unpack(p).Pix
	var lowest, highest uint8 = 255, 0
	for i := 3; i < len(pixels); i += 4 {
		lowest = min(lowest, pixels[i])
		highest = max(highest, pixels[i])
	}
	return float64(lowest) < 255*Cutoff && highest > 0
}

// Package picture decodes the images that models use as textures: PNG, JPEG,
// WebP, GIF, BMP and TGA, told apart by their content.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"

	"golang.org/x/image/bmp"
	"golang.org/x/image/webp"

	"github.com/voxkiln/voxkiln/engine/scene"
)

const (
	maxPixels = 1 << 28 // 16,384 squared

	// A header can claim any size, and decoders allocate before they read on. A
	// flat PNG of one bit a pixel, the densest but for WebP, has half this density.
	freePixels    = 1 << 26
	pixelsPerByte = 1 << 14
)

var errUnknownFormat = errors.New("it is not a PNG, JPEG, WebP, GIF, BMP or TGA image: convert it to PNG")

// codec has no functions if its format is only recognised.
type codec struct {
	name   string
	offset int // of the magic
	magic  string
	size   func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
}

// codecs stands in for [image.Decode], whose formats depend on what else the
// program imports.
var codecs = []codec{
	{"PNG", 0, "\x89PNG", png.DecodeConfig, png.Decode},
	{"JPEG", 0, "\xff\xd8\xff", jpeg.DecodeConfig, jpeg.Decode},
	{"WebP", 8, "WEBP", webp.DecodeConfig, decodeWebP},
	{"GIF", 0, "GIF8", gif.DecodeConfig, decodeGIF},
	{"BMP", 0, "BM", bmp.DecodeConfig, bmp.Decode},
	{name: "KTX2", magic: "\xabKTX 2"},
	{name: "AVIF", offset: 4, magic: "ftypavi"},
	{name: "DDS", magic: "DDS "},
	{name: "TIFF", magic: "II*\x00"},
	{name: "TIFF", magic: "MM\x00*"},
}

// Lazy returns an image that calls read, and decodes the result, each time that
// it is loaded.
func Lazy(name string, read func() ([]byte, error)) *scene.Image {
	return &scene.Image{Name: name, Load: func() (image.Image, error) {
		data, err := read()
		if err != nil {
			return nil, err
		}
		return Decode(data)
	}}
}

// Decode returns the picture in data, which has at least one pixel, or an error of one line.
func Decode(data []byte) (image.Image, error) {
	if c := codecOf(data); c != nil {
		return c.read(data)
	}
	if isTGA(data) {
		return decodeTGA(data)
	}
	return nil, errUnknownFormat
}

// codecOf returns the codec whose magic data has, or nil.
func codecOf(data []byte) *codec {
	for i, c := range codecs {
		if bytes.HasPrefix(data[min(c.offset, len(data)):], []byte(c.magic)) {
			return &codecs[i]
		}
	}
	return nil
}

func (c codec) read(data []byte) (image.Image, error) {
	if c.decode == nil {
		return nil, c.unsupported()
	}
	size, err := c.size(bytes.NewReader(data))
	if err != nil {
		return nil, undecodable(c.name, err)
	}
	if err := checkSize(size.Width, size.Height, len(data)); err != nil {
		return nil, err
	}
	decoded, err := c.decode(bytes.NewReader(data))
	if err != nil {
		return nil, undecodable(c.name, err)
	}
	return decoded, nil
}

func (c codec) unsupported() error {
	return fmt.Errorf("it is in the %s format, which is not read: convert it to PNG", c.name)
}

func checkSize(width, height, stored int) error {
	pixels := float64(width) * float64(height)
	switch {
	case width <= 0 || height <= 0:
		return errors.New("it has no pixels: save it again")
	case pixels > maxPixels:
		return fmt.Errorf("its %d by %d pixels are more than the limit of %d: scale it down",
			width, height, maxPixels)
	case pixels > freePixels+pixelsPerByte*float64(stored):
		return fmt.Errorf("its %d by %d pixels are too many for its %d bytes: save it again, or scale it down",
			width, height, stored)
	}
	return nil
}

func undecodable(format string, cause error) error {
	return fmt.Errorf("its %s data cannot be decoded (%.100q): save it again as PNG", format, cause)
}

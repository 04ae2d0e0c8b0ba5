package picture

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// halfGIF has a frame that covers only the lower of its two pixels.
func halfGIF(t *testing.T) []byte {
	palette := color.Palette{orange, dark}
	var file bytes.Buffer
	err := gif.EncodeAll(&file, &gif.GIF{
		Image:  []*image.Paletted{image.NewPaletted(image.Rect(0, 1, 1, 2), palette)},
		Delay:  []int{0},
		Config: image.Config{ColorModel: palette, Width: 1, Height: 2},
	})
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// keyedPNG has no alpha channel, but declares its dark pixel clear.
func keyedPNG() []byte {
	const afterHeader = 33
	data := meshtest.PNG(dark, orange)
	chunk := []byte("tRNS\x00\x0a\x00\x0a\x00\x0a")
	sum := binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(chunk))
	return slices.Concat(data[:afterHeader], []byte{0, 0, 0, 6}, chunk, sum, data[afterHeader:])
}

func TestAGIFsFrameKeepsItsPlace(t *testing.T) {
	decoded, err := Decode(halfGIF(t))
	if err != nil || decoded.Bounds() != image.Rect(0, 0, 1, 2) || decoded.At(0, 1) != orange {
		t.Errorf("got %v and the error %v", decoded, err)
	}
}

func TestOnlyAnImageWithHolesIsAMask(t *testing.T) {
	check := func(files map[string][]byte, want scene.AlphaMode) {
		for name, data := range files {
			got, err := NewFile(name, func() ([]byte, error) { return data, nil }).AlphaMode()
			if got != want || err != nil {
				t.Errorf("%s: got %v and the error %v, want %v", name, got, err, want)
			}
		}
	}
	check(samples(t), scene.AlphaOpaque)
	check(map[string][]byte{
		"above the cutoff": meshtest.PNG(orange, color.NRGBA{A: 128}),
		"unused alpha":     meshtest.PNG(color.NRGBA{R: 9}),
	}, scene.AlphaOpaque)
	check(map[string][]byte{
		"PNG":       meshtest.PNG(orange, color.NRGBA{A: 127}),
		"keyed PNG": keyedPNG(),
		"GIF":       halfGIF(t),
		"TGA":       tga(2, 32, 32, nil, 10, 10, 10, 0, 20, 40, 240, 255),
	}, scene.AlphaMask)
}

func TestClearPixelsKeepTheirColoursWhenUnpacked(t *testing.T) {
	deep := image.NewNRGBA64(image.Rect(3, 3, 4, 4))
	deep.SetNRGBA64(3, 3, color.NRGBA64{R: 200 * 257})
	if got := Unpack(deep).NRGBAAt(0, 0); got != (color.NRGBA{R: 200}) {
		t.Errorf("got %v", got)
	}
}

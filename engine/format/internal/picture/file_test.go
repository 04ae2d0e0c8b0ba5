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
	"github.com/voxkiln/voxkiln/internal/pixels"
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

func fileOf(data []byte) *File {
	return NewFile("t", meshtest.SideFiles(func(string) ([]byte, error) { return data, nil }), "t")
}

func TestOnlyAnImageWithHolesIsCut(t *testing.T) {
	check := func(files map[string][]byte, wantHoles bool) {
		for name, data := range files {
			file := fileOf(data)
			mode, err := file.AlphaMode()
			if err != nil || wantHoles && mode != scene.AlphaMask {
				t.Errorf("%s: got the mode %v and the error %v", name, mode, err)
			}
			cutout, err := file.Cutout.Load()
			if err != nil || pixels.IsOpaque(cutout) == wantHoles {
				t.Errorf("%s: got %v and the error %v", name, cutout, err)
			}
		}
	}
	check(samples(t), false)
	check(map[string][]byte{
		"above the cutoff": meshtest.PNG(orange, color.NRGBA{A: 128}),
		"unused alpha":     meshtest.PNG(color.NRGBA{R: 9}),
	}, false)
	check(map[string][]byte{
		"PNG":       meshtest.PNG(orange, color.NRGBA{A: 127}),
		"keyed PNG": keyedPNG(),
		"GIF":       halfGIF(t),
		"TGA":       tga(2, 32, 32, nil, 10, 10, 10, 0, 20, 40, 240, 255),
	}, true)
}

func TestAnImageWithoutAlphaIsNoMask(t *testing.T) {
	files := samples(t)
	for _, name := range []string{"PNG", "JPEG", "BMP", "WebP", "TGA with runs", "TGA with a palette", "TGA in 16 bits"} {
		mode, err := fileOf(files[name]).AlphaMode()
		if mode != scene.AlphaOpaque || err != nil {
			t.Errorf("%s: got the mode %v and the error %v", name, mode, err)
		}
	}
}

func TestABadHeaderIsAnError(t *testing.T) {
	for _, header := range []string{"", "some text", "DDS ", "\x89PNG\r\n", "BM", "GIF89a"} {
		if CheckHeader([]byte(header)) == nil {
			t.Errorf("%q is accepted", header)
		}
	}
}

func TestClearPixelsKeepTheirColoursWhenUnpacked(t *testing.T) {
	deep := image.NewNRGBA64(image.Rect(3, 3, 4, 4))
	deep.SetNRGBA64(3, 3, color.NRGBA64{R: 200 * 257})
	if got := Unpack(deep).NRGBAAt(0, 0); got != (color.NRGBA{R: 200}) {
		t.Errorf("got %v", got)
	}
}

package picture

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/engine/scene"
)

var dark, orange = color.NRGBA{10, 10, 10, 255}, color.NRGBA{240, 40, 20, 255}

// lossyWebP is dark above orange, from cwebp.
const lossyWebP = "UklGRkwAAABXRUJQVlA4IEAAAAAQAwCdASoQACAAPhkIg0EhBgEABABhKAHYA/AD9AAKwUAA/v++se39lXf//xzJuYYn/HNv//6uhjMXeP/1ZgAA"

// tga returns a file of one column and two rows.
func tga(kind, bits, descriptor uint8, palette []byte, body ...byte) []byte {
	h := tgaHeader{IDSize: 2, Kind: kind, Width: 1, Height: 2, Bits: bits, Descriptor: descriptor}
	if palette != nil {
		h.HasPalette, h.PaletteLength, h.PaletteBits = 1, uint16(len(palette)/3), 24
	}
	header, _ := binary.Append(nil, binary.LittleEndian, h)
	return slices.Concat(header, []byte("id"), palette, body)
}

// samples returns files that are dark above orange.
func samples(t testing.TB) map[string][]byte {
	plain, err := Decode(meshtest.PNG(slices.Concat(slices.Repeat([]color.NRGBA{dark}, 16), slices.Repeat([]color.NRGBA{orange}, 16))...))
	if err != nil {
		t.Fatal(err)
	}
	var asJPEG, asBMP bytes.Buffer
	if jpeg.Encode(&asJPEG, plain, &jpeg.Options{Quality: 95}) != nil || bmp.Encode(&asBMP, plain) != nil {
		t.Fatal("cannot encode the samples")
	}
	indexed := image.NewPaletted(image.Rect(0, 0, 1, 2), color.Palette{dark, orange})
	indexed.Pix[1] = 1
	var asGIF bytes.Buffer
	if err := gif.Encode(&asGIF, indexed, nil); err != nil {
		t.Fatal(err)
	}
	asWebP, _ := base64.StdEncoding.DecodeString(lossyWebP)
	return map[string][]byte{
		"PNG": meshtest.PNG(dark, orange), "JPEG": asJPEG.Bytes(), "BMP": asBMP.Bytes(), "WebP": asWebP, "GIF": asGIF.Bytes(),
		"TGA from the bottom":   tga(2, 24, 0, nil, 20, 40, 240, 10, 10, 10),
		"TGA with unused alpha": tga(2, 32, 32, nil, 10, 10, 10, 0, 20, 40, 240, 0),
		"TGA in 16 bits":        tga(2, 16, 32, nil, 0x21, 0x04, 0xa2, 0x74),
		"TGA with runs":         tga(10, 24, 32, nil, 0, 10, 10, 10, 0x85, 20, 40, 240),
		"TGA with a palette":    tga(1, 8, 0, []byte{10, 10, 10, 20, 40, 240}, 1, 0),
	}
}

func TestEveryFormatGivesItsColoursTheRightWayUp(t *testing.T) {
	for name, data := range samples(t) {
		texture := &scene.Texture{Image: Lazy(name, func() ([]byte, error) { return data, nil })}
		for v, want := range map[float32]color.NRGBA{.2: dark, .8: orange} {
			got := meshtest.Sample(t, texture, [2]float32{.5, v})
			off := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
			if max(off(got.R, want.R), off(got.G, want.G), off(got.B, want.B)) > 4 || got.A != 255 {
				t.Errorf("%s at %v: got %v, want %v", name, v, got, want)
			}
		}
	}
}

// claiming returns a PNG whose header has another size than its data.
func claiming(width, height uint32) []byte {
	data := meshtest.PNG(dark)
	binary.BigEndian.PutUint32(data[16:], width)
	binary.BigEndian.PutUint32(data[20:], height)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return data
}

func TestUnusableImagesSayWhy(t *testing.T) {
	for want, data := range map[string][]byte{
		"not a PNG":                  nil,
		"in the KTX2 format":         []byte("\xabKTX 20\xbb\r\n\x1a\n"),
		"PNG data cannot be decoded": meshtest.PNG(dark)[:40],
		"TGA data cannot be decoded": tga(10, 24, 0, nil, 1, 10, 10, 10),
		"more than the limit":        claiming(16385, 16384),
		"too many for its":           claiming(16384, 16384),
	} {
		if _, err := Decode(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q in it", err, want)
		}
	}
}

func TestAMaskGivesItsAlphaOrElseItsBrightness(t *testing.T) {
	column := func(pixels ...color.NRGBA) *scene.Image {
		return Lazy("", func() ([]byte, error) { return meshtest.PNG(pixels...), nil })
	}
	for name, test := range map[string]struct {
		colors, mask *scene.Image
		want         color.NRGBA // at the bottom
	}{
		"gray":       {column(orange), column(orange, dark), color.NRGBA{240, 40, 20, 10}},
		"alpha":      {column(dark, orange), column(color.NRGBA{A: 77}), color.NRGBA{240, 40, 20, 77}},
		"no colours": {nil, column(orange, dark), color.NRGBA{255, 255, 255, 10}},
	} {
		if got := meshtest.Sample(t, &scene.Texture{Image: Masked(test.colors, test.mask)}, [2]float32{0, 1}); got != test.want {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		fuzztest.LimitMemory(t, fuzztest.Expanding, data)
		decoded, err := Decode(data)
		if err != nil {
			meshtest.CheckLine(t, err.Error())
			return
		}
		if last := decoded.Bounds().Max.Sub(image.Pt(1, 1)); decoded.Bounds().Empty() || decoded.At(last.X, last.Y) == nil {
			t.Fatal("the picture has no pixels")
		}
	})
}

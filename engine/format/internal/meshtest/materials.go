package meshtest

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"strings"
	"testing"
	"unicode"

	"github.com/voxkiln/voxkiln/engine/format/internal/sidefile"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Red and Blue are colours for a [PNG].
var Red, Blue = color.NRGBA{R: 255, A: 255}, color.NRGBA{B: 255, A: 255}

// PNG returns a file with one column of pixels, from the top.
func PNG(pixels ...color.NRGBA) []byte {
	picture := image.NewNRGBA(image.Rect(0, 0, 1, len(pixels)))
	for y, pixel := range pixels {
		picture.SetNRGBA(0, y, pixel)
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // a buffer takes anything
	return file.Bytes()
}

// Sample returns the pixel of a texture at coordinates that need no wrapping.
func Sample(t testing.TB, texture *scene.Texture, uv [2]float32) color.NRGBA {
	t.Helper()
	picture, err := texture.Image.Load()
	if err != nil {
		t.Fatal(err)
	}
	if m := texture.Transform; m != [6]float32{} {
		uv = [2]float32{m[0]*uv[0] + m[2]*uv[1] + m[4], m[1]*uv[0] + m[3]*uv[1] + m[5]}
	}
	size := picture.Bounds().Size()
	pixel := picture.At(min(int(uv[0]*float32(size.X)), size.X-1), min(int(uv[1]*float32(size.Y)), size.Y-1))
	return color.NRGBAModel.Convert(pixel).(color.NRGBA)
}

// SRGB returns a linear colour as an 8-bit output would hold it.
func SRGB(linear [4]float32) (encoded [4]uint8) {
	for c := range linear {
		value := float64(linear[c])
		if c < 3 && value > 0.0031308 {
			value = 1.055*math.Pow(value, 1/2.4) - 0.055
		} else if c < 3 {
			value *= 12.92
		}
		encoded[c] = uint8(math.Round(255 * value))
	}
	return encoded
}

// Mesh reads data, and fails unless it gives one valid mesh.
func (read Reader) Mesh(t testing.TB, data string) *scene.Mesh {
	t.Helper()
	sc := read.Scene(t, data)
	CheckScene(t, sc)
	if len(sc.Nodes) != 1 || len(sc.Nodes[0].Meshes) != 1 {
		t.Fatalf("got %d nodes, or more than one mesh", len(sc.Nodes))
	}
	return sc.Nodes[0].Meshes[0]
}

// CheckScene fails unless a scene is valid at rest and in each animation, and its
// warnings and the errors of its images are printable.
func CheckScene(t testing.TB, sc *scene.Scene) {
	t.Helper()
	for _, warning := range sc.Warnings {
		CheckLine(t, warning)
	}
	for _, animation := range append([]*scene.Animation{nil}, sc.Animations...) {
		posed, err := sc.Pose(animation, animation.Duration()/3)
		if err != nil {
			t.Fatal(err)
		}
		for _, instance := range posed.Instances {
			if err := instance.Validate(); err != nil {
				t.Fatal(err)
			}
			if m := instance.Mesh.Material; m != nil && animation == nil {
				checkTexture(t, m.BaseColorTexture)
				checkTexture(t, m.EmissiveTexture)
			}
		}
	}
}

func checkTexture(t testing.TB, texture *scene.Texture) {
	t.Helper()
	if texture == nil {
		return
	}
	if picture, err := texture.Image.Load(); err != nil {
		CheckLine(t, err.Error())
	} else if picture.Bounds().Empty() {
		t.Fatalf("the image %q has no pixels", texture.Image.Name)
	}
}

// CheckLine fails unless a message is one printable line.
func CheckLine(t testing.TB, message string) {
	t.Helper()
	if strings.ContainsFunc(message, unicode.IsControl) {
		t.Fatalf("%q is not one printable line", message)
	}
}

// SideFiles returns a reader that gets whole files, and their headers too, from read.
func SideFiles(read func(name string) ([]byte, error)) sidefile.Reader {
	return sidefile.Reader{Read: read, ReadHeader: read}
}

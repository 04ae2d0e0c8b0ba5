// Package testpicture compares the pictures of tests with small reference images.
package testpicture

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"testing"
)

// The tolerance. Drivers round differently, which changes a colour a little. At an edge it also
// decides which side a pixel falls on, which can change that pixel completely. Rasterized views
// need most of the tolerance, since a driver may snap vertices to as little as 1/16 of a pixel.
const (
	// mostDifference is how far red, green, blue or alpha may be from the reference, out of 255.
	mostDifference = 5

	// mostStrayShare is the share of the pixels that may differ by more.
	mostStrayShare = 0.01
)

// Check fails the test unless got is within the tolerance of testdata/pictures/NAME.png. It then
// writes got to a temporary folder, and says where. With VOXKILN_RECORD set, it writes got as the
// reference instead.
func Check(t testing.TB, name string, got image.Image) {
	t.Helper()
	reference := filepath.Join("testdata", "pictures", name+".png")
	if os.Getenv("VOXKILN_RECORD") != "" {
		if err := save(reference, got); err != nil {
			t.Errorf("recording %s: %v", reference, err)
		}
		return
	}

	mismatch := compareWithFile(got, reference)
	if mismatch == nil {
		return
	}
	actual, err := saveAside(name, got)
	if err != nil {
		t.Errorf("%s: %v; and the picture could not be kept: %v", reference, mismatch, err)
		return
	}
	t.Errorf("%s: %v\nThe picture is in %s. If it is right, run this test with VOXKILN_RECORD=1.",
		reference, mismatch, actual)
}

func compareWithFile(got image.Image, path string) error {
	encoded, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	want, err := png.Decode(bytes.NewReader(encoded))
	if err != nil {
		return err
	}
	return compare(got, want)
}

// compare returns an error if got is not within the tolerance of want.
func compare(got, want image.Image) error {
	bounds := want.Bounds()
	if got.Bounds() != bounds {
		return fmt.Errorf("the picture covers %v, want %v", got.Bounds(), bounds)
	}
	var strays []image.Point
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			if Difference(got.At(x, y), want.At(x, y)) > mostDifference {
				strays = append(strays, image.Pt(x, y))
			}
		}
	}
	mostStrays := int(mostStrayShare * float64(bounds.Dx()*bounds.Dy()))
	if len(strays) <= mostStrays {
		return nil
	}
	first := strays[0]
	return fmt.Errorf("%d pixels differ by more than %d, and at most %d may: pixel %v is %v, want %v",
		len(strays), mostDifference, mostStrays, first, got.At(first.X, first.Y), want.At(first.X, first.Y))
}

// Difference returns by how much a and b differ at most in red, green, blue or alpha, out of 255.
func Difference(a, b color.Color) uint8 {
	p := color.RGBAModel.Convert(a).(color.RGBA)
	q := color.RGBAModel.Convert(b).(color.RGBA)
	apart := func(x, y uint8) uint8 { return max(x, y) - min(x, y) }
	return max(apart(p.R, q.R), apart(p.G, q.G), apart(p.B, q.B), apart(p.A, q.A))
}

// saveAside writes a picture to a new folder that outlasts the test, and returns its path.
func saveAside(name string, picture image.Image) (string, error) {
	folder, err := os.MkdirTemp("", "voxkiln-picture-")
	if err != nil {
		return "", err
	}
	path := filepath.Join(folder, name+".png")
	return path, save(path, picture)
}

func save(path string, picture image.Image) error {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, encoded.Bytes(), 0o666)
}

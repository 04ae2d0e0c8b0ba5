package volumetest

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Codec is the writer and the reader of a format.
type Codec struct {
	Write func(io.Writer, *parts.Reader) error
	Read  func(io.ReaderAt, int64, unpack.Limit) (*volume.Volume, error)
}

// Encode returns a volume's file.
func (c Codec) Encode(t T, v *volume.Volume) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := c.Write(&file, Open(t, v)); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// Decode returns a file's volume.
func (c Codec) Decode(data []byte) (*volume.Volume, error) {
	size := int64(len(data))
	return c.Read(bytes.NewReader(data), size, unpack.For(size, 0))
}

// MustDecode fails the test on an error.
func (c Codec) MustDecode(t T, data []byte) *volume.Volume {
	t.Helper()
	v, err := c.Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// Reload returns what is left of a volume in its file.
func (c Codec) Reload(t T, v *volume.Volume) *volume.Volume {
	t.Helper()
	return c.MustDecode(t, c.Encode(t, v))
}

// RoundTrip checks that the format keeps the grid and voxels of all sorts of volumes.
func (c Codec) RoundTrip(t *testing.T) {
	for _, v := range []*volume.Volume{New(t, [3]int{1, 1, 1}), Solid(t, 64), Sphere(t, 300), Sphere(t, 301)} {
		Equal(t, c.Reload(t, v), v)
	}
	rapid.Check(t, func(t *rapid.T) {
		v := Draw(t)
		Equal(t, c.Reload(t, v), v)
	})
}

// Refuse checks that each file gives an error with its key in it.
func (c Codec) Refuse(t *testing.T, files map[string][]byte) {
	t.Helper()
	for want, file := range files {
		_, err := c.Decode(file)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q in it", err, want)
		}
	}
}

// Try returns the volume in a fuzzer's input, or nil if that gives an error of one line.
func (c Codec) Try(t *testing.T, data []byte) *volume.Volume {
	v, err := c.Decode(data)
	if err != nil {
		if strings.ContainsFunc(err.Error(), unicode.IsControl) {
			t.Fatalf("the error %q is not one line of text", err)
		}
		return nil
	}
	return v
}

package draco

import (
	"bytes"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
)

const (
	edgebreakerHeader = "DRACO\x02\x02\x01\x01\x00\x00"
	manyItems         = "\x80\x80\x80\x40" // 1<<27
	falseFlags        = "\xff\x02\xff\x7f"
)

// edgebreaker returns a mesh of up to nine vertices, with no handles or attributes.
func edgebreaker(faces, operations, bits string) string {
	return edgebreakerHeader + "\x00\x09" + faces + "\x00" + operations + "\x00\x00\x01" + bits + falseFlags + "\x00"
}

var badStreams = map[string]string{
	`start with "DRACO"`:          "glTF\x02\x00\x00\x00",
	"bitstream version 2.1":       "DRACO\x02\x01\x01\x01\x00\x00",
	"bitstream version 3.0":       "DRACO\x03\x00\x01\x01\x00\x00",
	"point cloud":                 "DRACO\x02\x03\x00\x01\x00\x00",
	"connectivity method 7":       "DRACO\x02\x02\x01\x07\x00\x00",
	"above the limit":             sequentialHeader + "\xff\xff\xff\xff\x0f",
	"cut off":                     sequentialHeader + manyItems + "\x03\x01",
	"index is out of range":       sequentialHeader + "\x01\x03\x01\x00\x01\x03\x00",
	"do not add up":               sequentialHeader + strings.Replace(codedTriangle, "\x01\x40", "\x01\x3f", 1),
	"prediction scheme 2":         sequentialHeader + plainTriangle + strings.Replace(plainIntegers, "\xfe", "\x02\x01", 1),
	"does not fit its type":       sequentialHeader + plainTriangle + strings.Replace(plainIntegers, "\x09\x01", "\x09\x03", 1),
	"Edgebreaker coding 1":        edgebreakerHeader + "\x01\x03\x01\x00\x01\x00\x00",
	"counts of triangles":         edgebreaker(manyItems, "\x01", "\x07"),
	"no edge to start from":       edgebreaker("\x01", "\x01", "\x00"),
	"an edge has three triangles": edgebreaker("\x04", "\x04", "\x07"),
	errTooLarge.Error():           sequentialHeader + manyItems + codedTriangle[1:],
}

func TestBadStreamsNameTheCauseAndAllocateLittle(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for want, data := range badStreams {
		if _, err := decodeWithin([]byte(data), 1<<20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Errorf("allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func TestAStreamCutOffAnywhereSaysSo(t *testing.T) {
	for name := range references(t) {
		data := fixture(t, name)
		for size := len(data) - 1; size >= 0; size -= 1 + size/50 {
			if _, err := decodeWithin(data[:size], 1<<20); !errors.Is(err, errCutOff) {
				t.Fatalf("%d bytes of %s gave the error %v", size, name, err)
			}
		}
	}
}

func TestEveryRefusalOfMemoryEndsTheDecoding(t *testing.T) {
	for name := range references(t) {
		for granted, refused := 0, true; refused; granted++ {
			asked := 0
			_, err := Decode(fixture(t, name), func(int, int) error {
				if asked++; asked > granted {
					return errTooLarge
				}
				return nil
			})
			if refused = asked > granted; refused != errors.Is(err, errTooLarge) || asked > granted+1 {
				t.Fatalf("%s asked %d times, with %d granted, and gave the error %v", name, asked, granted, err)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	for name := range references(f) {
		f.Add(fixture(f, name))
	}
	for _, streams := range []map[string]string{handMade, badStreams} {
		for _, data := range streams {
			f.Add([]byte(data))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		fuzztest.LimitMemory(t, fuzztest.Plain, data)
		input := bytes.Clone(data)
		mesh, err := decodeWithin(input, 8<<20)
		if !bytes.Equal(input, data) {
			t.Fatal("the decoder changed its input")
		}
		if err != nil {
			if strings.ContainsFunc(err.Error(), unicode.IsControl) {
				t.Fatalf("the error %q is not one line of text", err)
			}
			return
		}
		for _, triangle := range mesh.Triangles {
			if int(slices.Max(triangle[:])) >= mesh.Points {
				t.Fatalf("the triangle %v is outside the %d points", triangle, mesh.Points)
			}
		}
		for id, a := range mesh.Attributes {
			if len(a.Data) != mesh.Points*a.Stride() {
				t.Fatalf("attribute %d has %d bytes for %d points of %d", id, len(a.Data), mesh.Points, a.Stride())
			}
		}
	})
}

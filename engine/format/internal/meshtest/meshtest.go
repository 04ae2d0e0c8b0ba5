// Package meshtest holds the checks that the tests of the mesh readers share.
package meshtest

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Reader is the function under test.
type Reader func(data []byte) (*scene.Scene, error)

// Triangle is three corners in the world.
type Triangle [3]geom.Vec3

// Triangles returns the triangles of a scene in order, and fails if it is invalid.
func Triangles(t testing.TB, sc *scene.Scene) []Triangle {
	t.Helper()
	posed, err := sc.Pose(nil, 0)
	instances := posed.Instances
	if err != nil {
		t.Fatal(err)
	}
	var triangles []Triangle
	for _, instance := range instances {
		if err := instance.Mesh.Validate(); err != nil {
			t.Fatal(err)
		}
		for _, indices := range instance.Mesh.Triangles {
			var triangle Triangle
			for i, index := range indices {
				triangle[i] = instance.Transform.Point(geom.Widen(instance.Mesh.Positions[index]))
			}
			triangles = append(triangles, triangle)
		}
	}
	return triangles
}

// Scene reads data, and fails on an error.
func (read Reader) Scene(t testing.TB, data string) *scene.Scene {
	t.Helper()
	sc, err := read([]byte(data))
	if err != nil {
		t.Fatal(err)
	}
	return sc
}

// Expect fails unless data gives exactly these triangles, and one warning that
// contains each of the given texts.
func (read Reader) Expect(t testing.TB, data string, want []Triangle, warnings ...string) {
	t.Helper()
	sc := read.Scene(t, data)
	got := Triangles(t, sc)
	if len(got) != len(want) {
		t.Fatalf("got %d triangles, want %d", len(got), len(want))
	}
	for i := range got {
		if got[i] != want[i] {
			t.Fatalf("triangle %d is %v, want %v", i, got[i], want[i])
		}
	}
	if !slices.EqualFunc(sc.Warnings, warnings, strings.Contains) {
		t.Errorf("got the warnings %q, want %q", sc.Warnings, warnings)
	}
}

// ExpectNear fails unless data gives one triangle, within a tolerance of want.
func (read Reader) ExpectNear(t testing.TB, data string, want Triangle, tolerance float64) {
	t.Helper()
	got := Triangles(t, read.Scene(t, data))
	if len(got) != 1 {
		t.Fatalf("got %d triangles, want 1", len(got))
	}
	for i, corner := range got[0] {
		if !(corner.Sub(want[i]).Len() <= tolerance) {
			t.Errorf("corner %d is %v, want %v", i, corner, want[i])
		}
	}
}

// Refuse fails unless data gives a printable error that contains the given text.
func (read Reader) Refuse(t testing.TB, data, want string) {
	t.Helper()
	_, err := read([]byte(data))
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Fatalf("got the error %v, want one with %q", err, want)
	}
	checkPrintable(t, err.Error())
}

// Fuzz checks that any input gives a printable error, or else a valid scene whose
// size is in proportion to it.
func (read Reader) Fuzz(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		fuzztest.LimitMemory(t, fuzztest.Plain, data)
		input := bytes.Clone(data)
		sc, err := read(input)
		if !bytes.Equal(input, data) {
			t.Fatal("the reader changed its input")
		}
		if err != nil {
			checkPrintable(t, err.Error())
			return
		}
		if count := len(Triangles(t, sc)); count == 0 || count > len(data) {
			t.Fatalf("%d bytes gave %d triangles", len(data), count)
		}
		for _, warning := range sc.Warnings {
			checkPrintable(t, warning)
		}
		CheckScene(t, sc)
	})
}

// Bench measures how fast data is read.
func (read Reader) Bench(b *testing.B, data string) {
	input := []byte(data)
	b.SetBytes(int64(len(input)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := read(input); err != nil {
			b.Fatal(err)
		}
	}
}

func checkPrintable(t testing.TB, message string) {
	t.Helper()
	CheckLine(t, message)
	if len(message) > 500 {
		t.Fatalf("%q is too long", message)
	}
}

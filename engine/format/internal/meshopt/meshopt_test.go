package meshopt

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
)

const indexCount = 765

// layouts describes the files that testdata/generate.mjs encoded.
var layouts = map[string]Layout{
	"attributes_v0": {"ATTRIBUTES", "", 300, 20},
	"attributes_v1": {"ATTRIBUTES", "NONE", 300, 20},
	"triangles":     {"TRIANGLES", "", indexCount, 4},
	"indices":       {"INDICES", "", indexCount, 4},
	"octahedral4":   {"ATTRIBUTES", "OCTAHEDRAL", 40, 4},
	"octahedral8":   {"ATTRIBUTES", "OCTAHEDRAL", 40, 8},
	"color4":        {"ATTRIBUTES", "COLOR", 40, 4},
	"color8":        {"ATTRIBUTES", "COLOR", 40, 8},
	"quaternion8":   {"ATTRIBUTES", "QUATERNION", 40, 8},
	"exponential16": {"ATTRIBUTES", "EXPONENTIAL", 40, 16},
}

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name+".bin"))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

type number interface {
	int8 | uint8 | int16 | uint16 | uint32 | float32
}

func decodeAs[T number](t *testing.T, name string, l Layout) []T {
	t.Helper()
	data, err := Decode(fixture(t, name), l)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	values := make([]T, l.Count*l.Stride/binary.Size(T(0)))
	if _, err := binary.Decode(data, binary.LittleEndian, values); err != nil {
		t.Fatal(err)
	}
	return values
}

func TestBothVersionsOfAttributesAreExact(t *testing.T) {
	var want []uint32
	for i := range uint32(300) {
		want = append(want, 7, i>>3, i*0x012d0047, i*i%13<<14, i*i*0x9e3779b1)
	}
	for _, name := range []string{"attributes_v0", "attributes_v1"} {
		if got := decodeAs[uint32](t, name, layouts[name]); !slices.Equal(got, want) {
			t.Errorf("%s gave %v, want %v", name, got, want)
		}
	}
}

func checkIndices[T uint16 | uint32](t *testing.T, stride int) {
	var grid []T
	for i := T(0); i < 60; i++ {
		grid = append(grid, i, i+1, i+8, i+1, i+9, i+8)
	}
	want := append([]T{0, 1, 2, 2, 1, 3, 3, 1, 0, 4, 5, 6, 0, 1, 2}, grid...)
	slices.Reverse(grid)
	want = append(want, grid...)
	for i := range 30 {
		want = append(want, T(i*i*7919%60000))
	}
	if got := decodeAs[T](t, "indices", Layout{"INDICES", "", indexCount, stride}); !slices.Equal(got, want) {
		t.Errorf("got the indices %v, want %v", got, want)
	}
	got := decodeAs[T](t, "triangles", Layout{"TRIANGLES", "", indexCount, stride})
	for i := 0; i < len(want); i += 3 {
		// The encoder may start a triangle at any corner.
		a, b, c := want[i], want[i+1], want[i+2]
		if !slices.Contains([][3]T{{a, b, c}, {b, c, a}, {c, a, b}}, [3]T(got[i:])) {
			t.Errorf("triangle %d is %v, want %v", i/3, got[i:i+3], want[i:i+3])
		}
	}
}

func TestIndicesAndTrianglesOfEitherSize(t *testing.T) {
	checkIndices[uint16](t, 2)
	checkIndices[uint32](t, 4)
}

func waves(i int) []float64 {
	x := float64(i + 1)
	return []float64{math.Sin(x), math.Sin(2 * x), math.Sin(3 * x), math.Sin(5 * x)}
}

func unit(v []float64) []float64 {
	length := 0.0
	for _, x := range v {
		length = math.Hypot(length, x)
	}
	for i := range v {
		v[i] /= length
	}
	return v
}

// checkFilter compares a fixture's values, in which one stands for 1, with rows.
func checkFilter[T number](t *testing.T, name string, one, tolerance float64, row func(i int) []float64) {
	for i, got := range decodeAs[T](t, name, layouts[name]) {
		if want := row(i / 4)[i%4]; !(math.Abs(float64(got)/one-want) <= tolerance) {
			t.Errorf("%s: value %d is %v, want %v", name, i, float64(got)/one, want)
		}
	}
}

func TestFiltersRestoreTheirValues(t *testing.T) {
	tangent := func(i int) []float64 { return append(unit(waves(i)[:3]), float64(i%2*2-1)) }
	rgba := func(i int) (c []float64) {
		for _, x := range waves(i) {
			c = append(c, math.Abs(x))
		}
		return c
	}
	rotation := func(i int) []float64 { // with its largest component positive
		q := unit(waves(i))
		if -slices.Min(q) > slices.Max(q) {
			return []float64{-q[0], -q[1], -q[2], -q[3]}
		}
		return q
	}
	// The tolerances are two steps of 8 or 12 bits, and one of 20.
	checkFilter[int8](t, "octahedral4", math.MaxInt8, 2.0/127, tangent)
	checkFilter[int16](t, "octahedral8", math.MaxInt16, 2.0/2047, tangent)
	checkFilter[uint8](t, "color4", math.MaxUint8, 2.0/255, rgba)
	checkFilter[uint16](t, "color8", math.MaxUint16, 2.0/4095, rgba)
	checkFilter[int16](t, "quaternion8", math.MaxInt16, 2.0/2047, rotation)
	checkFilter[float32](t, "exponential16", 100, 1.0/(1<<19), waves)
}

func TestBadStreamsNameTheCause(t *testing.T) {
	zeros := strings.Repeat("\x00", 32)
	for _, c := range []struct {
		data   string
		layout Layout
		want   string
	}{
		{"\xa0", Layout{"POINTS", "", 1, 4}, `mode "POINTS"`},
		{"\xa0", Layout{"ATTRIBUTES", "SEPIA", 1, 4}, `filter "SEPIA"`},
		{"\xa0", Layout{"ATTRIBUTES", "", 1, 6}, "stride of 6"},
		{"\xa0", Layout{"ATTRIBUTES", "QUATERNION", 1, 4}, "QUATERNION cannot"},
		{"\xd1", Layout{"INDICES", "COLOR", 1, 4}, "COLOR cannot"},
		{"\xa2" + zeros, Layout{"ATTRIBUTES", "", 1, 4}, "0xa2"},
		{"\xa1" + zeros + "\x03", Layout{"ATTRIBUTES", "", 1, 4}, "channel mode 0x03"},
		{"\xa1" + zeros, Layout{"ATTRIBUTES", "", 1 << 40, 4}, "ends before"},
		{"\xe1" + zeros, Layout{"TRIANGLES", "", 3 << 40, 4}, "ends before"},
		{"\xd1" + zeros, Layout{"INDICES", "", 1 << 40, 4}, "ends before"},
		{"\xd1" + zeros, Layout{"INDICES", "", 1, 4}, "goes on after"},
		{"\xe1" + zeros, Layout{"TRIANGLES", "", 4, 4}, "whole triangles"},
		{"\xe1" + zeros[:17], Layout{"TRIANGLES", "", 3, 4}, "before the first"},
	} {
		if _, err := Decode([]byte(c.data), c.layout); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v gave the error %v, want one with %q", c.layout, err, c.want)
		}
	}
}

func TestAStreamCutOffAnywhereIsRefused(t *testing.T) {
	for name, l := range layouts {
		data := fixture(t, name)
		for size := range data {
			if _, err := Decode(data[:size], l); err == nil {
				t.Errorf("%d bytes of %s gave no error", size, name)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	for name, l := range layouts {
		f.Add(fixture(f, name), l.Mode, l.Filter, l.Count, l.Stride)
	}
	f.Fuzz(func(t *testing.T, data []byte, mode, filter string, count, stride int) {
		fuzztest.LimitMemory(t, fuzztest.Plain, data)
		input := bytes.Clone(data)
		elements, err := Decode(input, Layout{mode, filter, count, stride})
		if !bytes.Equal(input, data) {
			t.Fatal("the decoder changed its input")
		}
		if err == nil && (len(elements) != count*stride || len(elements) > 1024*len(data)) {
			t.Fatalf("%d bytes gave %d, for %d elements of %d", len(data), len(elements), count, stride)
		}
	})
}

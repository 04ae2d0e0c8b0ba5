package volume

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestVoxelsKeepTheirLastRow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, want := drawVolume(t)
		want.check(t, v)
	})
}

func TestOnlyRegionsOfOneValueBecomeOneBlock(t *testing.T) {
	b := Builder{Layout: testLayout}
	for i := range 32 * 16 * 16 {
		row := testRow(1)
		row[6] = byte(i) // padding is no part of a value
		b.Set(i%32, i/32%16, i/512, row...)
	}
	b.Set(31, 15, 15, testRow(2)...)
	v := build(t, &b, cubeGrid(32))
	if blocks := slices.Collect(v.Blocks()); blocks[0].Size != 16 || len(blocks) != 1+64 {
		t.Errorf("got %d blocks, of which the first is %v", len(blocks), blocks[0])
	}
	if got := v.Value(Coverage, 31, 15, 15); !slices.Equal(got, []float64{2}) || v.Value("none", 0, 0, 0) != nil || v.Value(Coverage, 0, 16, 0) != nil {
		t.Errorf("got the value %v, or one that is not there", got)
	}
	if got := v.Row(3, 0, 0); !slices.Equal(got, testRow(1)) {
		t.Errorf("got the row %v, want %v", got, testRow(1))
	}
}

func TestRowsMustFitTheLayout(t *testing.T) {
	for want, add := range map[string]func(*Builder){
		"3 bytes for rows of 16":  func(b *Builder) { b.Set(0, 0, 0, 1, 2, 3) },
		"32 bytes for rows of 16": func(b *Builder) { b.Add(Block{Size: 4, Mask: 7}, make([]byte, 32)...) },
		"different channels":      func(b *Builder) { b.AddVolume(build(t, &Builder{}, cubeGrid(4))) },
	} {
		b := Builder{Layout: testLayout}
		add(&b)
		if _, err := b.Volume(cubeGrid(4)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestEverySRGBByteSurvivesDecoding(t *testing.T) {
	c := testLayout[0]
	for value := range 256 {
		data, again := slices.Repeat([]byte{byte(value)}, 4), make([]byte, 4)
		for i := range 4 {
			c.Encode(again, i, c.Decode(data, i))
		}
		if !slices.Equal(again, data) {
			t.Errorf("%v became %v", data, again)
		}
	}
}

func TestEncodeStoresTheNearestThatFits(t *testing.T) {
	for _, test := range []struct {
		Type
		value, want float64
	}{
		{SRGB8, 0.5, 0.502886}, {SRGB8, -1, 0}, {SRGB8, 7, 1}, {SRGB8, math.NaN(), 0},
		{Uint32, 2.6, 3}, {Uint32, -1, 0}, {Uint32, 1e20, math.MaxUint32}, {Uint32, math.NaN(), 0},
		{Float16, 2049.4, 2050}, {Float16, -1e9, -65504}, {Float32, 1<<24 + 1, 1 << 24}, {Float32, 1e300, math.MaxFloat32},
	} {
		c, data := Channel{Type: test.Type}, make([]byte, 8)
		if c.Encode(data, 1, test.value); !(math.Abs(c.Decode(data, 1)-test.want) < 1e-6) {
			t.Errorf("%v as %s is %v, want %v", test.value, test.Type, c.Decode(data, 1), test.want)
		}
	}
}

func TestBadLayoutsNameTheCause(t *testing.T) {
	for want, layout := range map[string]Layout{
		`"coords" cannot name`: {{"coords", Uint32, 1, Max}},
		`"a\n" cannot name`:    {{"a\n", Uint32, 1, Max}},
		"two channels":         {testLayout[0], testLayout[0]},
		`of type "int"`:        {{"a", "int", 1, Max}},
		"have 0 components":    {{"a", Float32, 0, Max}},
		"have 5 components":    {{"a", SRGB8, 5, Max}},
		`blends by "min"`:      {{"a", Float32, 1, "min"}},
		"more than 256 bytes":  {{"a", Float32, 64, Max}, {"b", SRGB8, 1, Max}},
	} {
		if err := layout.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

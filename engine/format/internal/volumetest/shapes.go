package volumetest

import (
	"bytes"
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Channels has each type and each blend rule, and a row with padding in it.
var Channels = volume.Layout{
	{Name: volume.Normal, Type: volume.Float16, Components: 3, Blend: volume.Average},
	parts.AlbedoChannel,
	{Name: volume.Material, Type: volume.Uint32, Components: 1, Blend: volume.Max},
	{Name: "heat", Type: volume.Float32, Components: 2, Blend: volume.Add},
}

// Row returns one of a family of rows. The first two are black and white.
func Row(layout volume.Layout, number int) []byte {
	var row []byte
	for _, c := range layout {
		value := make([]byte, c.Bytes())
		for i := range c.Components {
			switch {
			case c.Type != volume.SRGB8:
				c.Encode(value, i, float64(number*(i+2))/8+float64(i))
			case i == 3:
				value[i] = byte(255 - number/2%3)
			case number < 2:
				value[i] = byte(255 * number)
			default:
				value[i] = byte(number * (7 + 46*i))
			}
		}
		row = append(row, value...)
	}
	return row
}

// Full returns the block that fills a cube.
func Full(x, y, z, side int) volume.Block {
	return volume.Block{Min: volume.Coord{x, y, z}, Size: side, Mask: math.MaxUint64}
}

// Lopsided returns a shape with no symmetry that spans several parts. It has 200
// different rows, and full blocks both of one value and of several.
func Lopsided(t T, layout volume.Layout) *volume.Volume {
	t.Helper()
	b := volume.Builder{Layout: layout}
	for i := range 1200 {
		s := float64(i) / 1200
		b.Set(int(299*s), int(269*s*s), int(130+129*math.Sin(5*s)), Row(layout, i%200)...)
	}
	for i := range 11 * 9 * 7 { // around the corner that eight parts share
		if i%13 != 0 {
			b.Set(250+i%11, 252+i/11%9, 253+i/99, Row(layout, i/40)...)
		}
	}
	for i := range 8 * 8 * 16 {
		b.Set(40+i%8, 200+i/8%8, 16+i/64, Row(layout, max(i/64, 7))...)
	}
	b.Add(Full(240, 16, 96, 16), Row(layout, 0)...)
	b.Add(Full(256, 20, 100, 4), Row(layout, 1)...)
	b.Set(299, 0, 0, Row(layout, 1)...)
	b.Set(0, 269, 259, Row(layout, 0)...)
	return Build(t, &b, volume.Grid{Origin: geom.Vec3{-1.25, 0.3, 7}, VoxelSize: 0.01, Dims: [3]int{300, 270, 260}})
}

// Vast returns more than 2^36 voxels with [Channels]: full cubes of each size that
// touch, and a few voxels beside them.
func Vast(t T) *volume.Volume {
	t.Helper()
	b := volume.Builder{Layout: Channels}
	for i, block := range []volume.Block{
		Full(32768, 0, 4096, 4096),
		Full(36864, 1024, 4096, 1024),
		Full(37888, 1024, 4352, 256),
		Full(0, 65280, 0, 256),
		Full(512, 0, 65472, 64),
		Full(32764, 8, 4100, 4),
	} {
		b.Add(block, Row(Channels, i)...)
	}
	for cell := range 8 {
		b.Add(Full(128+(cell&1)*64, ((cell>>1)&1)*64, 768+(cell>>2)*64, 64), Row(Channels, 9)...)
	}
	b.Set(65535, 3, 2, Row(Channels, 20)...)
	b.Set(65534, 3, 2, Row(Channels, 21)...)
	return finish(t, &b, [3]int{volume.MaxDim, volume.MaxDim, volume.MaxDim})
}

// DrawClumps returns a random volume of a few thousand voxels, which crowd the
// borders of parts.
func DrawClumps(t *rapid.T, layout volume.Layout) *volume.Volume {
	side := rapid.OneOf(rapid.IntRange(1, 70), rapid.IntRange(255, 275))
	dims := [3]int{side.Draw(t, "width"), side.Draw(t, "height"), side.Draw(t, "depth")}
	b := volume.Builder{Layout: layout}
	for range rapid.IntRange(0, 12).Draw(t, "clumps") {
		size := rapid.SampledFrom([]int{4, 4, 4, 16}).Draw(t, "size")
		row := Row(layout, rapid.IntRange(0, 2).Draw(t, "row"))
		block := Full(0, 0, 0, size)
		for a, dim := range dims {
			anywhere := rapid.IntRange(0, dim-1)
			nearBorder := rapid.IntRange(min(252, dim-1), min(259, dim-1))
			corner := rapid.OneOf(anywhere, nearBorder).Draw(t, "corner")
			block.Min[a] = corner - corner%size
		}
		if size == volume.BrickSize && rapid.Bool().Draw(t, "partly") {
			block.Mask = rapid.Uint64().Draw(t, "mask") * 0x9e3779b97f4a7c15
		}
		for c := range block.Voxels() {
			if (volume.Grid{Dims: dims}).Contains(c) {
				b.Set(c[0], c[1], c[2], row...)
			}
		}
	}
	return finish(t, &b, dims)
}

// Build returns a builder's volume.
func Build(t T, b *volume.Builder, grid volume.Grid) *volume.Volume {
	t.Helper()
	v, err := b.Volume(grid)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// Moved returns a volume's voxels on another grid.
func Moved(t T, v *volume.Volume, grid volume.Grid) *volume.Volume {
	t.Helper()
	b := volume.Builder{Layout: v.Layout()}
	b.AddVolume(v)
	return Build(t, &b, grid)
}

// Same fails the test unless the volumes have the same grid, voxels and channels.
// It takes no time over full regions.
func Same(t T, got, want *volume.Volume) {
	t.Helper()
	if got.Grid() != want.Grid() || !slices.Equal(got.Layout(), want.Layout()) {
		t.Fatalf("got %+v with %v, want %+v with %v", got.Grid(), got.Layout(), want.Grid(), want.Layout())
	}
	if !slices.Equal(slices.Collect(got.Blocks()), slices.Collect(want.Blocks())) {
		t.Fatalf("got other voxels: %d, and want %d", got.Count(), want.Count())
	}
	if !bytes.Equal(allRows(got), allRows(want)) {
		t.Fatalf("the voxels have other values")
	}
}

func allRows(v *volume.Volume) (all []byte) {
	for _, rows := range v.BlockRows() {
		all = append(all, rows...)
	}
	return all
}

package volume

import (
	"bytes"
	"maps"
	"slices"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/geom"
)

var testLayout = Layout{
	{Albedo, SRGB8, 4, Average},
	{"half", Float16, 1, Average},
	{Material, Uint32, 1, Max},
	{Coverage, Float32, 1, Add},
}

func testRow(number int) []byte {
	var row []byte
	for _, c := range testLayout {
		value := make([]byte, c.Bytes())
		for i := range c.Components {
			if c.Type == SRGB8 {
				value[i] = byte(number * (85 + i))
			} else {
				c.Encode(value, i, float64(number))
			}
		}
		row = append(row, value...)
	}
	return row
}

// model is a volume kept the plain way: a row for each voxel.
type model map[Coord][]byte

func (m model) within(cube Cube) model {
	part := maps.Clone(m)
	maps.DeleteFunc(part, func(c Coord, _ []byte) bool { return !c.sharesCube(cube.Min, cube.Size) })
	return part
}

// drawVolume returns a random volume with testLayout, and its model.
func drawVolume(t *rapid.T) (*Volume, model) {
	side := rapid.SampledFrom([]int{1, 3, 16, 21, 64, 256, 300, 1100, MaxDim})
	grid := Grid{Origin: geom.Vec3{-3, 100, 0.5}, VoxelSize: 0.25, Dims: [3]int{side.Draw(t, "width"), side.Draw(t, "height"), side.Draw(t, "depth")}}
	b, want, covered := Builder{Layout: testLayout}, model{}, map[Coord]bool{}
	for range rapid.IntRange(0, 20).Draw(t, "additions") {
		block, number := Block{Size: rapid.SampledFrom([]int{4, 4, 4, 4, 4, 16}).Draw(t, "size"), Mask: allCells}, rapid.IntRange(0, 3).Draw(t, "row")
		for a, dim := range grid.Dims {
			block.Min[a] = rapid.IntRange(0, dim-1).Draw(t, "corner") & -block.Size
		}
		if block.Size == BrickSize && rapid.Bool().Draw(t, "partly") {
			block.Mask = rapid.Uint64().Draw(t, "mask") * 0x9e3779b97f4a7c15
		}
		voxels := slices.Collect(block.Voxels())
		fits := !slices.ContainsFunc(voxels, func(c Coord) bool { return !grid.Contains(c) })
		if covered[block.Min.scaledDown(16)] && block.Size > BrickSize {
			continue
		}
		varied := block.Size == BrickSize && rapid.Bool().Draw(t, "varied")
		row, rows := testRow(number), []byte(nil)
		for i, c := range voxels {
			if varied {
				row = testRow(number + i%5)
			}
			if rows = append(rows, row...); !fits && grid.Contains(c) {
				b.Set(c[0], c[1], c[2], row...)
			}
			if grid.Contains(c) && !covered[c.scaledDown(16)] {
				want[c] = row
			}
		}
		if fits && !varied {
			rows = row
		}
		if fits {
			b.Add(block, rows...)
			covered[block.Min.scaledDown(16)] = covered[block.Min.scaledDown(16)] || block.Size > BrickSize
		}
	}
	return build(t, &b, grid), want
}

func build(t rapid.TB, b *Builder, grid Grid) *Volume {
	t.Helper()
	v, err := b.Volume(grid)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// check fails unless v gives the model's voxels and rows, by look-up and in order.
func (m model) check(t rapid.TB, v *Volume) {
	t.Helper()
	if got := slices.Collect(v.Voxels()); !slices.Equal(got, slices.SortedFunc(maps.Keys(m), Coord.Compare)) || v.Count() != int64(len(m)) {
		t.Fatalf("got %d voxels and a count of %d, want %d in order", len(got), v.Count(), len(m))
	}
	size := v.Layout().RowBytes()
	for block, rows := range v.BlockRows() {
		for c := range block.Voxels() {
			if !bytes.Equal(rows[:size], m[c]) || !bytes.Equal(v.Row(c[0], c[1], c[2]), m[c]) {
				t.Fatalf("at %v, the block has %v and Row gives %v, want %v", c, rows[:size], v.Row(c[0], c[1], c[2]), m[c])
			}
			if len(rows) > size {
				rows = rows[size:]
			}
		}
	}
}

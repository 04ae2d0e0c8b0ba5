package volume

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func cubeGrid(side int) Grid { return Grid{VoxelSize: 1, Dims: [3]int{side, side, side}} }

func TestVolumeHoldsWhatWasAdded(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		side := rapid.SampledFrom([]int{1, 4, 5, 16, 17, 64, 300, MaxDim}).Draw(t, "side")
		index := rapid.IntRange(0, side-1)
		var b Builder
		want := map[Coord]bool{}
		for range rapid.IntRange(0, 60).Draw(t, "additions") {
			c := Coord{index.Draw(t, "x"), index.Draw(t, "y"), index.Draw(t, "z")}
			size := rapid.SampledFrom([]int{1, 1, 1, 4, 16}).Draw(t, "size")
			corner := Coord{c[0] / size * size, c[1] / size * size, c[2] / size * size}
			if size == 1 || max(corner[0], corner[1], corner[2])+size > side {
				b.Set(c[0], c[1], c[2])
				want[c] = true
				continue
			}
			b.Add(Block{corner, size, allCells})
			for i := range size * size * size {
				want[Coord{corner[0] + i%size, corner[1] + i/size%size, corner[2] + i/size/size}] = true
			}
		}
		v, err := b.Volume(cubeGrid(side))
		if err != nil {
			t.Fatal(err)
		}
		ordered := slices.SortedFunc(maps.Keys(want), func(a, b Coord) int { return int(int64(a.key()) - int64(b.key())) })
		if got := slices.Collect(v.Voxels()); !slices.Equal(got, ordered) || v.Count() != int64(len(want)) {
			t.Fatalf("got %d voxels and a count of %d, want %d in key order", len(got), v.Count(), len(want))
		}
		for _, c := range ordered {
			for _, probe := range []Coord{c, {c[0] + 1, c[1], c[2]}, {c[0], c[1] - 1, c[2]}, {c[0], c[1], c[2] + 4}} {
				if v.At(probe[0], probe[1], probe[2]) != want[probe] {
					t.Fatalf("At%v is not %v", probe, want[probe])
				}
			}
		}
	})
}

func TestFullRegionsBecomeOneBlock(t *testing.T) {
	var b Builder
	for i := range 16 * 16 * 16 {
		b.Set(16+i%16, i/16%16, i/256)
	}
	v, err := b.Volume(cubeGrid(32))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := slices.Collect(v.Blocks()), []Block{{Coord{16, 0, 0}, 16, allCells}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCountsPast32Bits(t *testing.T) {
	var b Builder
	b.Add(Block{Size: MaxDim, Mask: allCells})
	v, err := b.Volume(cubeGrid(MaxDim))
	if err != nil {
		t.Fatal(err)
	}
	if v.Count() != 1<<48 || !v.At(MaxDim-1, 0, 77) {
		t.Errorf("the full grid has %d voxels", v.Count())
	}
}

func TestBuilderRefusesBadInput(t *testing.T) {
	for want, add := range map[string]func(*Builder){
		"y = 5 lies outside": func(b *Builder) { b.Set(0, 5, 0) },
		"outside the grid":   func(b *Builder) { b.Set(-1, 0, 0) },
		"power of 4":         func(b *Builder) { b.Add(Block{Size: 8, Mask: allCells}) },
		"not aligned":        func(b *Builder) { b.Add(Block{Coord{2, 0, 0}, 4, 1}) },
		"must be full":       func(b *Builder) { b.Add(Block{Size: 16, Mask: 1}) },
	} {
		var b Builder
		add(&b)
		if _, err := b.Volume(cubeGrid(5)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

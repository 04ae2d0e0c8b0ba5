package volume

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func coarsened(t rapid.TB, v *Volume, factor int) *Volume {
	t.Helper()
	coarse, err := v.Coarsen(factor)
	if err != nil {
		t.Fatal(err)
	}
	return coarse
}

func TestCoarsenBlendsByEachRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, fine := drawVolume(t)
		factor := 1 << rapid.OneOf(rapid.IntRange(0, 5), rapid.IntRange(0, 16)).Draw(t, "levels")
		coarse, groups := coarsened(t, v, factor), map[Coord][][]byte{}
		for c, row := range fine {
			groups[c.scaledDown(factor)] = append(groups[c.scaledDown(factor)], row)
		}
		grid := coarse.Grid()
		if coarse.Count() != int64(len(groups)) || grid.Origin != v.grid.Origin || grid.VoxelSize != v.grid.VoxelSize*float64(factor) || grid.Dims[1] != (v.grid.Dims[1]-1)/factor+1 {
			t.Fatalf("got %d voxels on %v, want %d", coarse.Count(), grid, len(groups))
		}
		for at, rows := range groups {
			for _, c := range testLayout {
				_, offset, _ := testLayout.Find(c.Name)
				var sum, most float64
				for _, row := range rows {
					sum, most = sum+c.Decode(row[offset:], 0), max(most, c.Decode(row[offset:], 0))
				}
				want, tolerance := sum, 0.0
				if c.Blend == Max {
					want = most
				} else if c.Blend == Average {
					want, tolerance = sum/float64(len(rows)), 0.005 // half a step of sRGB near white
				}
				if got := coarse.Value(c.Name, at[0], at[1], at[2]); got == nil || math.Abs(got[0]-want) > tolerance {
					t.Fatalf("%s at %v is %v, want %v", c.Name, at, got, want)
				}
			}
		}
	})
}

func TestCoarsenAveragesLightAndKeepsNormalsWhole(t *testing.T) {
	normal := Channel{Normal, Float32, 3, Average}
	b := Builder{Layout: Layout{testLayout[0], normal}}
	for x, direction := range [][3]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, -1}} {
		row := append(slices.Repeat([]byte{byte(x % 2 * 255)}, 4), make([]byte, 12)...)
		for i, component := range direction {
			normal.Encode(row[4:], i, component)
		}
		b.Set(x, 0, 0, row...)
	}
	coarse, diagonal := coarsened(t, build(t, &b, cubeGrid(4)), 2), float64(float32(math.Sqrt2/2))
	if got := coarse.Row(0, 0, 0)[:4]; !slices.Equal(got, []byte{188, 188, 188, 128}) {
		t.Errorf("black and white gave %v", got)
	}
	for x, want := range [][]float64{{diagonal, diagonal, 0}, {0, 0, 1}} {
		if got := coarse.Value(Normal, x, 0, 0); !slices.Equal(got, want) {
			t.Errorf("normal %d is %v, want %v", x, got, want)
		}
	}
}

func TestCoarsenTakesNoTimeOverFullRegions(t *testing.T) {
	b := Builder{Layout: testLayout}
	b.Add(Block{Size: MaxDim, Mask: allCells}, testRow(1)...)
	v := build(t, &b, cubeGrid(MaxDim))
	for factor := 1; factor <= MaxDim; factor *= 2 {
		coarse, side := coarsened(t, v, factor), MaxDim/factor
		if got := coarse.Value(Coverage, side-1, 0, 0); coarse.Count() != int64(side*side*side) || !slices.Equal(got, []float64{float64(factor * factor * factor)}) {
			t.Errorf("by %d: %d voxels, with a coverage of %v", factor, coarse.Count(), got)
		}
	}
	for _, factor := range []int{0, -2, 3, 2 * MaxDim} {
		if _, err := v.Coarsen(factor); err == nil {
			t.Errorf("coarsened by %d", factor)
		}
	}
}

func BenchmarkCoarsen(b *testing.B) {
	for name, layout := range map[string]Layout{"occupancy": nil, "albedo": testLayout[:1]} {
		builder := Builder{Layout: layout}
		for i := range 1 << 20 {
			builder.Set(i&1023, i>>10, (i&1023+i>>10)/3, testRow(i)[:layout.RowBytes()]...)
		}
		v := build(b, &builder, cubeGrid(1024))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				coarsened(b, v, 2)
			}
		})
	}
}

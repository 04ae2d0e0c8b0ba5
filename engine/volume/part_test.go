package volume

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func partOf(t rapid.TB, v *Volume, cube Cube) *Volume {
	t.Helper()
	part, err := v.Part(cube)
	if err != nil {
		t.Fatal(err)
	}
	return part
}

func TestCubesHoldEveryVoxelInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, want := drawVolume(t)
		var voxels []Coord
		for _, cube := range v.Cubes() {
			part := partOf(t, v, cube)
			if cube.Size != PartSize || part.Count() == 0 || part.Grid() != v.Grid() {
				t.Fatalf("%v has %d voxels on %v", cube, part.Count(), part.Grid())
			}
			voxels = slices.AppendSeq(voxels, part.Voxels())
		}
		if !slices.Equal(voxels, slices.Collect(v.Voxels())) {
			t.Fatal("the parts hold other voxels, or in another order")
		}
		whole, err := Collect(struct{ Source }{v})
		if err != nil {
			t.Fatal(err)
		}
		want.check(t, whole)
	})
}

func TestAPartOfAPartHasOnlyItsOwnVoxels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		part, all := drawVolume(t)
		want, near := all, append(slices.Collect(part.Voxels()), Coord{}, Coord{MaxDim - 1, 300, 0})
		for range 2 {
			size, c := PartSize<<(2*rapid.IntRange(0, 4).Draw(t, "level")), rapid.SampledFrom(near).Draw(t, "near")
			cube := Cube{Coord{c[0] & -size, c[1] & -size, c[2] & -size}, size}
			part, want = partOf(t, part, cube), want.within(cube)
			want.check(t, part)
			for c := range all {
				if part.At(c[0], c[1], c[2]) != (want[c] != nil) {
					t.Fatalf("At%v is wrong in %v", c, cube)
				}
			}
		}
	})
}

func TestAFullCubeIsOnePartThatCanBeSplit(t *testing.T) {
	b := Builder{Layout: testLayout}
	b.Add(Block{Coord{4096, 0, 0}, 4096, allCells}, testRow(3)...)
	b.Set(1, 2, 300, testRow(1)...)
	v := build(t, &b, cubeGrid(8192))
	if got, want := v.Cubes(), []Cube{{Coord{0, 0, 256}, 256}, {Coord{4096, 0, 0}, 4096}}; !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
	for _, cube := range []Cube{{Coord{4096, 0, 0}, 4096}, {Coord{5120, 256, 0}, 256}} {
		part, c := partOf(t, v, cube), cube.Min
		if part.Count() != (Block{c, cube.Size, allCells}).Count() || !slices.Equal(part.Cubes(), []Cube{cube}) || !slices.Equal(part.Row(c[0], c[1], c[2]), testRow(3)) {
			t.Errorf("%v has %d voxels in %v", cube, part.Count(), part.Cubes())
		}
	}
	for _, cube := range []Cube{{Size: 64}, {Size: 512}, {Coord{128, 0, 0}, 256}, {Coord{-256, 0, 0}, 256}, {}} {
		if _, err := v.Part(cube); err == nil {
			t.Errorf("%v gave a part", cube)
		}
	}
}

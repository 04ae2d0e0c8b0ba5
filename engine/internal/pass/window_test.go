package pass_test

import (
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func TestWholeWindowCoversTheGrid(t *testing.T) {
	w := pass.Whole([3]int{5, 9, 1})
	if w.Last != (volume.Coord{4, 8, 0}) || w.Size() != [3]int{5, 9, 1} || w.Side() != 9 {
		t.Errorf("got %v, of size %v and side %d", w, w.Size(), w.Side())
	}
}

func TestIntersectIncludesBothEnds(t *testing.T) {
	w := pass.Window{First: volume.Coord{3, 3, 3}, Last: volume.Coord{8, 20, 20}}
	got, meets := w.Intersect(volume.Coord{8, 0, 4}, 4)
	want := pass.Window{First: volume.Coord{8, 3, 4}, Last: volume.Coord{8, 3, 7}}
	if !meets || got != want {
		t.Errorf("got %v, %v; want %v", got, meets, want)
	}
	for _, corner := range []volume.Coord{{9, 4, 4}, {4, -1, 4}, {4, 4, 21}} {
		if _, meets := w.Intersect(corner, 4); meets {
			t.Errorf("the cube at %v is one voxel off, but meets the window", corner)
		}
	}
}

func TestAddFullBlockSetsJustTheVoxelsInBothWindowAndBlock(t *testing.T) {
	w := pass.Window{First: volume.Coord{5, 2, 15}, Last: volume.Coord{70, 37, 42}}
	var b volume.Builder
	w.AddFullBlock(&b, volume.Coord{}, 64)
	w.AddFullBlock(&b, volume.Coord{64, 64, 64}, 16) // beside the window
	v, err := b.Volume(volume.Grid{VoxelSize: 1, Dims: [3]int{80, 80, 80}})
	must(t, err)

	if want := int64(59 * 36 * 28); v.Count() != want {
		t.Errorf("got %d voxels, want %d", v.Count(), want)
	}
	for c := range v.Voxels() {
		if c[0] < 5 || c[0] > 63 || c[1] < 2 || c[1] > 37 || c[2] < 15 || c[2] > 42 {
			t.Fatalf("voxel %v is set", c)
		}
	}
}

func TestChildrenAreNumberedWithXFastest(t *testing.T) {
	corner := volume.Coord{100, 200, 300}
	for _, test := range []struct {
		child, bits int
		want        volume.Coord
	}{
		{child: 0b110, bits: 1, want: volume.Coord{100, 210, 310}},
		{child: 1 + 4*2 + 16*3, bits: 2, want: volume.Coord{110, 220, 330}},
		{child: 7 + 8*0 + 64*5, bits: 3, want: volume.Coord{170, 200, 350}},
	} {
		if got := pass.ChildCorner(corner, test.child, test.bits, 10); got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

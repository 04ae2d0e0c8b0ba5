package verify

import (
	"testing"

	"github.com/voxkiln/voxkiln/engine/volume"
)

func TestABlockIsSharedOutToTheRegionsThatItCovers(t *testing.T) {
	grid := volume.Grid{VoxelSize: 1, Dims: [3]int{70, 64, 64}}
	var b volume.Builder
	b.Add(volume.Block{Size: 64, Mask: ^uint64(0)})
	b.Set(69, 40, 3)
	part, err := b.Volume(grid)
	if err != nil {
		t.Fatal(err)
	}
	a := NewAssembly(grid, 32)
	a.Add(part)
	for corner, want := range map[volume.Coord]int64{{}: 32 * 32 * 32, {32, 32, 32}: 32 * 32 * 32, {64, 32, 0}: 1, {64, 0, 0}: 0} {
		got, err := a.regionAt(corner).Volume(grid)
		if err != nil || got.Count() != want {
			t.Errorf("the region at %v has %d voxels, want %d: %v", corner, got.Count(), want, err)
		}
	}
}

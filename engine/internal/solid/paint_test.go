package solid_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// layout has a channel that the inside copies, and one that adds up over an area.
var layout = volume.Layout{
	{Name: "heat", Type: volume.Float32, Components: 1, Blend: volume.Average},
	{Name: "area", Type: volume.Float32, Components: 1, Blend: volume.Add},
}

func cubicGrid(side int) volume.Grid {
	return volume.Grid{VoxelSize: 1, Dims: [3]int{side, side, side}}
}

// surfaceOf returns voxels with the given heats, and an area of 1 each.
func surfaceOf(t *testing.T, grid volume.Grid, heats map[volume.Coord]float64) *volume.Volume {
	t.Helper()
	b := volume.Builder{Layout: layout}
	for c, heat := range heats {
		row := make([]byte, 8)
		layout[0].Encode(row, 0, heat)
		layout[1].Encode(row[4:], 0, 1)
		b.Set(c[0], c[1], c[2], row...)
	}
	v, err := b.Volume(grid)
	must(t, err)
	return v
}

// full returns a solid that fills a grid whose side is a power of 4.
func full(t *testing.T, grid volume.Grid) *volume.Volume {
	t.Helper()
	var b volume.Builder
	b.Add(volume.Block{Size: grid.Dims[0], Mask: ^uint64(0)})
	v, err := b.Volume(grid)
	must(t, err)
	return v
}

// wantValues checks the heat and the area of some voxels.
func wantValues(t *testing.T, v *volume.Volume, want map[volume.Coord][]float64) {
	t.Helper()
	for c, values := range want {
		got := slices.Concat(v.Value("heat", c[0], c[1], c[2]), v.Value("area", c[0], c[1], c[2]))
		if !slices.Equal(got, values) {
			t.Errorf("voxel %v has %v, want %v", c, got, values)
		}
	}
}

func TestInsideTakesTheChannelsOfANearSurfaceVoxel(t *testing.T) {
	grid := cubicGrid(64)
	surface := surfaceOf(t, grid, map[volume.Coord]float64{{0, 0, 0}: 10, {1, 0, 0}: 10.5, {63, 63, 63}: 20})
	painted, err := solid.Painter{}.Paint(full(t, grid), surface)
	must(t, err)
	if painted.Count() != 64*64*64 {
		t.Errorf("got %d voxels, want all of the solid's", painted.Count())
	}
	wantValues(t, painted, map[volume.Coord][]float64{
		{0, 0, 0}:    {10, 1},
		{1, 0, 0}:    {10.5, 1},
		{63, 63, 63}: {20, 1},
		{62, 63, 63}: {20, 0}, // in a brick of the surface
		{50, 50, 50}: {20, 0}, // in a block that has no surface
	})
}

func TestSurfaceOutsideTheSolidIsNotAdded(t *testing.T) {
	grid := cubicGrid(16)
	var b volume.Builder
	b.Set(1, 1, 1)
	inside, err := b.Volume(grid)
	must(t, err)
	painted, err := solid.Painter{}.Paint(inside, surfaceOf(t, grid, map[volume.Coord]float64{{0, 1, 1}: 7}))
	must(t, err)
	wantValues(t, painted, map[volume.Coord][]float64{{1, 1, 1}: {7, 0}, {0, 1, 1}: nil})
}

func TestPartWithoutSurfaceIsPaintedFromTheCoarseScene(t *testing.T) {
	grid := cubicGrid(1024)
	surface := surfaceOf(t, grid, map[volume.Coord]float64{{255, 0, 0}: 10})
	coarse := surfaceOf(t, grid.Coarser(solid.CoarseFactor), map[volume.Coord]float64{{4, 0, 0}: 30, {15, 15, 15}: 40})
	painter := solid.Painter{Coarse: func() (*volume.Volume, error) { return coarse, nil }}
	painted, err := painter.Paint(full(t, grid), surface)
	must(t, err)
	wantValues(t, painted, map[volume.Coord][]float64{
		{0, 255, 255}:   {10, 0},
		{256, 0, 0}:     {30, 0}, // next to the surface, but in another part
		{900, 900, 900}: {40, 0},
	})
}

func TestFailureOfTheCoarseSceneIsReturned(t *testing.T) {
	grid := cubicGrid(1024)
	failure := errors.New("no coarse scene")
	painter := solid.Painter{Coarse: func() (*volume.Volume, error) { return nil, failure }}
	_, err := painter.Paint(full(t, grid), surfaceOf(t, grid, map[volume.Coord]float64{{0, 0, 0}: 1}))
	if !errors.Is(err, failure) {
		t.Errorf("got %v, want %v", err, failure)
	}
}

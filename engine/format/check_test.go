package format_test

import (
	"errors"
	"math"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/machine"
)

// unknown is the free space of a disk that keeps no count.
const unknown = -1

func setFreeDisk(t *testing.T, bytes int64) {
	old := machine.FreeDisk
	machine.FreeDisk = func(string) (int64, bool) { return max(bytes, 0), bytes != unknown }
	t.Cleanup(func() { machine.FreeDisk = old })
}

func TestCheckSizeKnowsEachTypesLimit(t *testing.T) {
	surface := format.SizeOptions{Surface: true}
	frames := format.SizeOptions{ManyFiles: true}
	for _, c := range []struct {
		path    string
		voxels  int64
		options format.SizeOptions
		free    int64
		want    string // "" if they fit
	}{
		{path: "a.ply", voxels: 1000, free: 12000},
		{path: "a.PLY", voxels: 1000, free: 11999, want: "1,000 voxels or more take at least 11.7 KiB"},
		{path: "a.ply", voxels: math.MaxInt64, free: 1 << 40, want: "its disk has room for 1.0 TiB"},
		{path: "a.ply", voxels: 1 << 40, free: unknown},
		{path: "a.npz", voxels: 1000, free: 499, want: "at least 500 B"},
		{path: "a.vxk", voxels: 1 << 40, free: 1},
		{path: "a.vxk", voxels: 1000, options: surface, free: 19, want: "at least 20 B"},
		{path: "a.vdb", voxels: 1000, options: surface, free: 99, want: "at least 100 B"},
		{path: "a.png", voxels: 1 << 40, options: surface, free: 1},
		{path: "a.vox", voxels: 1 << 29, free: unknown},
		{path: "a.vox", voxels: 1<<29 + 1, free: unknown, want: "a .vox holds 2.0 GiB"},
		{path: "a.vox", voxels: 1 << 40, free: 3 << 30, want: "a .vox holds 2.0 GiB"},
		{path: "a.vox", voxels: 1 << 40, free: 1 << 30, want: "its disk has room for 1.0 GiB"},
		{path: "a.vox", voxels: 1 << 30, options: frames, free: 4 << 30},
		{path: "a.vox", voxels: 1 << 30, options: frames, free: 3 << 30, want: "its disk has room for 3.0 GiB"},
	} {
		setFreeDisk(t, c.free)
		err := format.CheckSize(c.path, c.voxels, c.options)
		if c.want == "" {
			if err != nil {
				t.Errorf("%+v: %v", c, err)
			}
			continue
		}
		wantError(t, err, c.path, c.want)
		if !errors.Is(err, format.ErrTooLarge) {
			t.Errorf("%+v: %v is not ErrTooLarge", c, err)
		}
	}
}

func TestCheckSizeRefusesAFullDiskAndANegativeCount(t *testing.T) {
	setFreeDisk(t, 0)
	for _, path := range []string{"a.vox", "a.glb", "a.png"} {
		wantError(t, format.CheckSize(path, 0, format.SizeOptions{}), path, "its disk is full")
	}
	wantError(t, format.CheckSize("a.vox", -1, format.SizeOptions{}), "a.vox", "use 0 or more")
}

func TestAPictureTakesAnyValidGrid(t *testing.T) {
	vast := volume.Grid{VoxelSize: 1, Dims: [3]int{volume.MaxDim, volume.MaxDim, volume.MaxDim}}
	if err := format.CheckGrid("a.png", vast); err != nil {
		t.Error(err)
	}
	if format.CheckGrid("a.npy", vast) == nil || format.CheckGrid("a.png", volume.Grid{}) == nil {
		t.Error("a dense array takes the largest grid, or a picture an invalid one")
	}
}

package format_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func wantOldFile(t *testing.T, path string) {
	t.Helper()
	if entries, _ := os.ReadDir(filepath.Dir(path)); string(contentOf(t, path)) != "old" || len(entries) != 1 {
		t.Errorf("%s holds %.20q, and its folder %v", path, contentOf(t, path), entries)
	}
}

// watched is a source that asks before it gives each part.
type watched struct {
	volume.Source
	beforePart func() error
}

func (w watched) Part(cube volume.Cube) (*volume.Volume, error) {
	if err := w.beforePart(); err != nil {
		return nil, err
	}
	return w.Source.Part(cube)
}

func TestCancellingOrAFailingSourceKeepsTheOldFile(t *testing.T) {
	v, errSource := volumetest.Lopsided(t, volumetest.Channels), errors.New("the source failed")
	for _, name := range outputs {
		var total atomic.Int32
		save(t, name, watched{v, func() error { total.Add(1); return nil }})
		for _, at := range []int32{1, total.Load() / 2, total.Load()} {
			for _, want := range []error{context.Canceled, errSource} {
				ctx, cancel := context.WithCancel(t.Context())
				var reads atomic.Int32
				path := write(t, filepath.Join(t.TempDir(), name), "old")
				err := format.SaveOptions{}.SaveVolume(ctx, path, watched{v, func() error {
					if reads.Add(1) != at {
						return nil
					} else if want == errSource {
						return want
					}
					cancel()
					return nil
				}})
				if cancel(); !errors.Is(err, want) {
					t.Errorf("%s, at read %d: got %v, want %v", name, at, err, want)
				}
				wantOldFile(t, path)
			}
		}
	}
}

// misleading is a source that lists other cubes than it should.
type misleading struct {
	volume.Source
	cubes []volume.Cube
}

func (m misleading) Cubes() []volume.Cube { return m.cubes }

func TestASourceThatWouldLoseVoxelsIsRefused(t *testing.T) {
	v := volumetest.Lopsided(t, nil)
	for _, name := range outputs {
		path := write(t, filepath.Join(t.TempDir(), name), "old")
		wantError(t, format.SaveVolume(path, misleading{v, v.Cubes()[1:]}), path, "but its parts hold")
		wantError(t, format.SaveVolume(path, misleading{v, slices.Repeat(v.Cubes(), 2)}), path, "out of order")
		wantOldFile(t, path)
	}
}

func TestWhatATypeCannotHoldIsRefusedBeforeReadingIt(t *testing.T) {
	unread := watched{volumetest.Solid(t, 16384), func() error { return errors.New("a part was read") }}
	for name, followsFromGrid := range map[string]bool{"a.npy": true, "a.binvox": true, "a.npz": false, "a.ply": false, "a.vox": false} {
		path := write(t, filepath.Join(t.TempDir(), name), "old")
		wantError(t, format.SaveVolume(path, unread), path, ".vxk")
		wantOldFile(t, path)
		if err := format.CheckGrid(path, unread.Grid()); (err != nil) != followsFromGrid {
			t.Errorf("CheckGrid gave %v for %s", err, name)
		}
	}
	for name, dims := range map[string][3]int{"a.npy": {2048, 2048, 2048}, "a.binvox": {1, 4096, 1}} {
		if err := format.CheckGrid(name, volume.Grid{VoxelSize: 1, Dims: dims}); err != nil {
			t.Error(err)
		}
		dims[1]++
		wantError(t, format.CheckGrid(name, volume.Grid{VoxelSize: 1, Dims: dims}), name, "sparse")
	}
}

func TestShardsAndFramesNeedTheirTypes(t *testing.T) {
	v, folder := volumetest.Solid(t, 4), t.TempDir()
	vox, vxk := filepath.Join(folder, "a.vox"), filepath.Join(folder, "a.vxk")
	var options format.SaveOptions
	wantError(t, options.SaveFrames(t.Context(), vxk, []volume.Source{v, v}), vxk, "only a .vox can hold an animation")
	wantError(t, options.SaveFrames(t.Context(), vox, nil), vox, "no frames")
	wantError(t, options.SaveFrames(t.Context(), vox, []volume.Source{v, volumetest.Solid(t, 16)}), vox, "frame 1 has another grid")
	options.Shard = format.Shard{Index: 2, Count: 2}
	wantError(t, options.SaveVolume(t.Context(), vox, v), vox, "only a .vxk can hold a shard")
	wantError(t, options.SaveVolume(t.Context(), vxk, v), vxk, "no shard 2 of 2")
}

func TestWhichTypesShowColour(t *testing.T) {
	got := slices.DeleteFunc(append(slices.Clone(outputs), "a.GLB", "a.gltf", "a"), func(name string) bool { return !format.ShowsColor(name) })
	if want := []string{"a.vxk", "a.vox", "a.ply", "a.glb", "a.GLB"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

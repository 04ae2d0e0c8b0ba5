package format_test

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var outputs = []string{"a.vxk", "a.vox", "a.vdb", "a.binvox", "a.npz", "a.npy", "a.ply", "a.glb", "a.obj", "a.stl"}

func openVolume(t *testing.T, path string) *format.VolumeFile {
	t.Helper()
	f, err := format.OpenVolume(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func collect(t *testing.T, source volume.Source) *volume.Volume {
	t.Helper()
	v, err := volume.Collect(source)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// smallParts returns v in parts of the least size, from the last to the first.
func smallParts(t testing.TB, v *volume.Volume) (parts []*volume.Volume) {
	for _, cube := range slices.Backward(volumetest.Open(t, v).SmallCubes()) {
		part, err := v.Part(cube)
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts, part)
	}
	return parts
}

func spooled(t testing.TB, like *volume.Volume, parts []*volume.Volume) *format.Spool {
	t.Helper()
	spool, err := format.NewSpool(like.Grid(), like.Layout(), t.TempDir())
	for i := 0; i < len(parts) && err == nil; i++ {
		err = spool.Add(parts[i])
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { spool.Close() })
	return spool
}

func saveShard(t *testing.T, name string, shard format.Shard, source volume.Source) *format.VolumeFile {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := (format.SaveOptions{Shard: shard}).SaveVolume(t.Context(), path, source); err != nil {
		t.Fatal(err)
	}
	f := openVolume(t, path)
	if f.Shard() != shard {
		t.Fatalf("the file holds the shard %v, want %v", f.Shard(), shard)
	}
	return f
}

// merged deals v's parts out to three shards, leaves a fourth empty, and merges them.
func merged(t *testing.T, v *volume.Volume) volume.Source {
	var hands [4][]*volume.Volume
	for i, part := range smallParts(t, v) {
		hands[i%3] = append(hands[i%3], part)
	}
	var files []*format.VolumeFile
	for i, hand := range slices.Backward(hands[:]) {
		files = append(files, saveShard(t, "a.vxk", format.Shard{Index: i, Count: len(hands), Job: "job"}, spooled(t, v, hand)))
	}
	source, err := format.Merge(files)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func TestEveryKindOfSourceGivesTheSameBytes(t *testing.T) {
	t.Parallel()
	for v, names := range map[*volume.Volume][]string{
		volumetest.Lopsided(t, volumetest.Channels): outputs,
		volumetest.Vast(t):                          {"a.vxk", "a.vdb", "a.glb"},
		volumetest.Moved(t, volumetest.New(t, [3]int{1, 1, 1}), volume.Grid{VoxelSize: 1, Dims: [3]int{3, 2, 1}}): outputs,
	} {
		sources := map[string]volume.Source{"spool": spooled(t, v, smallParts(t, v)), "file": openVolume(t, save(t, "a.vxk", v)), "merge": merged(t, v)}
		for _, name := range names {
			want := contentOf(t, save(t, name, v))
			for kind, source := range sources {
				if !bytes.Equal(contentOf(t, save(t, name, source)), want) {
					t.Errorf("%s of %d voxels differs when it comes from a %s", name, v.Count(), kind)
				}
			}
		}
	}
}

func TestVolumesLoadBackWithWhatTheirTypeHolds(t *testing.T) {
	want := volumetest.Lopsided(t, volumetest.Channels)
	load := func(name string) *volume.Volume {
		v, err := format.LoadVolume(save(t, name, want))
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	volumetest.Same(t, load("a.vxk"), want)
	volumetest.Same(t, load("a.npz"), want)
	volumetest.Same(t, load("a.vox"), volumetest.Lopsided(t, volumetest.Channels[1:2]))
	bare, cube := volumetest.Lopsided(t, nil), want.Grid()
	cube.Dims = [3]int{300, 300, 300}
	volumetest.Same(t, load("a.binvox"), volumetest.Moved(t, bare, cube))
	volumetest.Same(t, load("a.npy"), volumetest.Moved(t, bare, volume.Grid{VoxelSize: 1, Dims: want.Grid().Dims}))
}

func TestADamagedPartIsFoundOnlyWhenItIsRead(t *testing.T) {
	path := save(t, "a.vxk", volumetest.Lopsided(t, nil))
	data := contentOf(t, path)
	data[100] ^= 1
	f := openVolume(t, write(t, path, string(data)))
	if _, err := f.Part(f.Cubes()[1]); err != nil {
		t.Error(err)
	}
	_, err := f.Part(f.Cubes()[0])
	wantError(t, err, path, "the part at [0 0 0] is damaged")
	_, err = format.LoadVolume(path)
	wantError(t, err, path, "checksum")
}

func TestMergeNamesWhatIsWrong(t *testing.T) {
	v := volumetest.Lopsided(t, nil)
	parts := smallParts(t, v)
	shard := func(name string, index, count int, job string, source volume.Source) *format.VolumeFile {
		return saveShard(t, name, format.Shard{Index: index, Count: count, Job: job}, source)
	}
	first := shard("first.vxk", 0, 2, "job", parts[0])
	for want, files := range map[string][]*format.VolumeFile{
		`no shards`:                            nil,
		`shard 1/2 is missing`:                 {first},
		`of the 4 shards, 0, 1, 3 are missing`: {shard("a.vxk", 2, 4, "job", v)},
		`19, 20 and 2147483626 more are`:       {shard("a.vxk", 0, 1<<31-1, "job", v)},
		`twin.vxk: it repeats shard 0/2, which is also in .*first.vxk`: {first, shard("twin.vxk", 0, 2, "job", parts[0])},
		`job.vxk: it is from another job than .*first.vxk`:             {first, shard("job.vxk", 1, 2, "other", parts[1])},
		`grid.vxk: it is from another job`:                             {first, shard("grid.vxk", 1, 2, "job", volumetest.Solid(t, 4))},
		`count.vxk: .* with 3 shards instead of 2`:                     {first, shard("count.vxk", 1, 3, "job", parts[1])},
		`all.vxk: it covers some of the same space as .*first.vxk`:     {first, shard("all.vxk", 1, 2, "job", v)},
		`whole.vox: it is a whole volume`:                              {first, openVolume(t, save(t, "whole.vox", v))},
	} {
		if _, err := format.Merge(files); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestASpoolRefusesWhatDoesNotFitIt(t *testing.T) {
	v := volumetest.Vast(t)
	parts := smallParts(t, v)
	whole, partial := spooled(t, v, []*volume.Volume{v}), spooled(t, v, parts[100:101])
	for i, err := range []error{
		whole.Add(parts[0]), whole.Add(parts[100]), partial.Add(v), partial.Add(nil),
		partial.Add(volumetest.Solid(t, 4)), partial.Add(volumetest.New(t, v.Grid().Dims)),
	} {
		if err == nil {
			t.Errorf("addition %d went through", i)
		}
	}
	volumetest.Same(t, collect(t, whole), v)
	volumetest.Same(t, collect(t, partial), parts[100])

	if err := errors.Join(whole.Close(), whole.Close()); err != nil {
		t.Error(err)
	}
	if err := format.SaveVolume(filepath.Join(t.TempDir(), "a.vxk"), whole); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("saving a closed spool gave %v", err)
	}
	if _, err := format.NewSpool(v.Grid(), nil, filepath.Join(t.TempDir(), "gone")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing folder gave %v", err)
	}
}

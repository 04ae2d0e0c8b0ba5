package binvox

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var codec = volumetest.Codec{Write: Write, Read: Read}

// sample has elements 1 and 6 set: y changes fastest, then z.
const (
	sampleHeader = "#binvox 1\ndim 2 2 2\ntranslate 1 -2 0.5\nscale 3\ndata\n"
	sampleRuns   = "\x00\x01\x01\x01\x00\x04\x01\x01\x00\x01"
	sample       = sampleHeader + sampleRuns
)

func sampleVolume(t *testing.T) *volume.Volume {
	voxels := volumetest.New(t, [3]int{2, 2, 2}, volume.Coord{0, 1, 0}, volume.Coord{1, 0, 1})
	return volumetest.Moved(t, voxels, volume.Grid{Origin: geom.Vec3{1, -2, 0.5}, VoxelSize: 1.5, Dims: [3]int{2, 2, 2}})
}

func TestAFileHasItsAxisOrderPlaceAndScale(t *testing.T) {
	if got := string(codec.Encode(t, sampleVolume(t))); got != sample {
		t.Errorf("got %q, want %q", got, sample)
	}
}

var respellings = []string{
	sample,
	sample + "\n",
	sample + "\x00\x00",
	strings.ReplaceAll(sampleHeader, "\n", "\r\n") + sampleRuns + "\r\n",
	"#binvox 2\n# a comment\nscale\t3e0 # another\n\ntranslate 1 -2 .5\ndim 2 2 2\ndata\n" + strings.Replace(sampleRuns, "\x01\x01\x01", "\x01\x07\x01", 1),
}

func TestFilesAreReadAsOthersWriteThem(t *testing.T) {
	for _, file := range respellings {
		volumetest.Same(t, codec.MustDecode(t, []byte(file)), sampleVolume(t))
	}
}

// wantSameVoxels leaves out the grid, which a file pads to a cube.
func wantSameVoxels(t volumetest.T, got, want *volume.Volume) {
	t.Helper()
	if !slices.Equal(slices.Collect(got.Blocks()), slices.Collect(want.Blocks())) {
		t.Fatalf("got other voxels: %d, and want %d", got.Count(), want.Count())
	}
}

func TestVoxelsSurviveARoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := volumetest.DrawClumps(t, nil)
		wantSameVoxels(t, codec.Reload(t, v), v)
	})
}

func badFiles() map[string][]byte {
	with := func(old, replacement string) []byte { return []byte(strings.Replace(sample, old, replacement, 1)) }
	return map[string][]byte{
		"not a binvox file":    []byte("VOX "),
		"of version 3":         with("binvox 1", "binvox 3"),
		"cut off: download":    with("2 2 2", "65536 65536 65536"),
		"more voxels than its": with("\x04", "\x09"),
		"than its header says": []byte(sample + "\x01\x01"),
		`"scale 3,5" needs 1`:  with("scale 3", "scale 3,5"),
		"from 1 to 65536":      with("2 2 2", "2 2 0"),
		`needs a line "dim"`:   with("dim 2 2 2\n", ""),
		`no line "data"`:       with("data", "date"),
		"must be a positive":   with("scale 3", "scale -3"),
		"is not finite":        with("0.5", "nan"),
	}
}

func TestBadFilesNameTheCause(t *testing.T) {
	codec.Refuse(t, badFiles())
	for size := len("#binvox"); size < len(sample); size++ {
		codec.Refuse(t, map[string][]byte{"cut off": []byte(sample[:size])})
	}
}

func FuzzRead(f *testing.F) {
	for _, file := range respellings {
		f.Add([]byte(file))
	}
	for _, file := range badFiles() {
		f.Add(file)
	}
	f.Add(codec.Encode(f, volumetest.Solid(f, 16)))
	f.Add([]byte("#binvox 1\ndim 1 17 5\ndata\n\x01\x50\x00\x05"))
	f.Fuzz(func(t *testing.T, data []byte) {
		fuzztest.LimitMemory(t, fuzztest.Plain, data)
		v := codec.Try(t, data)
		if v == nil {
			return
		}
		// A long, thin grid would be padded to a huge cube.
		if grid := v.Grid(); slices.Max(grid.Dims[:]) <= 64 && Check(grid) == nil {
			wantSameVoxels(t, codec.Reload(t, v), v)
		}
	})
}

package npz

import (
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var denseCodec = volumetest.Codec{Write: WriteDense, Read: ReadDense}

// denseSamples all have the elements [0, 0, 1] and [1, 0, 2].
var denseSamples = [][]byte{
	npy[int8]("|b1", "False", "(2, 1, 3)", 0, 1, 0, 0, 0, 1),
	npy[int8]("|i1", "True", "(2, 1, 3)", 0, 0, -1, 0, 0, 9),
	npy[uint16](">u2", "False", "(2L, 1L, 3L)", 0, 256, 0, 0, 0, 1),
	npy[float32]("<f4", "True", "(2, 1, 3)", 0, 0, 1, 0, 0, 1),
}

func TestDenseArraysOfAnyTypeAndOrderAreRead(t *testing.T) {
	dims := [3]int{2, 1, 3}
	want := volumetest.Moved(t, volumetest.New(t, dims, volume.Coord{0, 0, 1}, volume.Coord{1, 0, 2}), volume.Grid{VoxelSize: 1, Dims: dims})
	for _, file := range denseSamples {
		volumetest.Same(t, denseCodec.MustDecode(t, file), want)
	}
}

var badDenseFiles = map[string][]byte{
	"header is damaged":   []byte("not an array"),
	"with three axes":     npy[int8]("|b1", "False", "(1, 1)", 1),
	"must have 1 to":      npy[int8]("|b1", "False", "(1, 0, 1)"),
	"cut off":             npy[int8]("|b1", "False", "(65536, 65536, 65536)", 1),
	"more data":           npy[int8]("|b1", "False", "(1, 1, 1)", 1, 1),
	"0.5, which is neith": npy("<f8", "False", "(1, 1, 1)", 0.5),
	"are not integers":    npy("<c8", "False", "(1, 1, 1)", 0.0),
}

func TestBadDenseFilesNameTheCause(t *testing.T) {
	denseCodec.Refuse(t, badDenseFiles)
	for size := range len(denseSamples[0]) {
		denseCodec.Refuse(t, map[string][]byte{"cut off": slices.Clip(denseSamples[0][:size])})
	}
}

func FuzzReadDense(f *testing.F) {
	for _, file := range denseSamples {
		f.Add(file)
	}
	for _, file := range badDenseFiles {
		f.Add(file)
	}
	f.Add(denseCodec.Encode(f, volumetest.Sphere(f, 9)))
	f.Fuzz(func(t *testing.T, data []byte) {
		fuzztest.LimitMemory(t, fuzztest.Plain, data)
		if v := denseCodec.Try(t, data); v != nil {
			volumetest.Same(t, denseCodec.Reload(t, v), v)
		}
	})
}

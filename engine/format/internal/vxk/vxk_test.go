package vxk

import (
	"bytes"
	"io"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var codec = volumetest.Codec{
	Write: func(w io.Writer, r *parts.Reader) error { return Write(w, r, Shard{}) },
	Read: func(file io.ReaderAt, size int64, limit unpack.Limit) (*volume.Volume, error) {
		source, err := Open(file, size, limit, func(err error) error { return err })
		if err != nil {
			return nil, err
		}
		return volume.Collect(source)
	},
}

// version1Volume is what testdata/version1.vxk holds: every type and blend rule,
// and full blocks of each size. It shares nothing with other tests, because
// neither it nor the file may ever change.
func version1Volume(t volumetest.T) *volume.Volume {
	b := volume.Builder{Layout: volume.Layout{
		{Name: "albedo", Type: "srgb8", Components: 4, Blend: "average"},
		{Name: "normal", Type: "float16", Components: 3, Blend: "average"},
		{Name: "material", Type: "uint32", Components: 1, Blend: "max"},
		{Name: "heat", Type: "float32", Components: 1, Blend: "add"},
	}}
	row := func(n int) []byte {
		return []byte{byte(n), byte(255 - n), byte(7 * n), 255, byte(n), 0x3c, 0, 0xb8, 0, 0, 0, 0, byte(n), 1, 0, 0, 0, byte(n), 0x80, 0x3f}
	}
	for i, size := range []int{4, 16, 64, 256, 1024} {
		b.Add(volume.Block{Min: volume.Coord{size, 0, 0}, Size: size, Mask: 1<<64 - 1}, row(i)...)
	}
	for i := range 64 { // a full brick of several values
		b.Set(8+i%4, 300+i/4%4, 4+i/16, row(i)...)
	}
	for i := range 40 {
		b.Set(i*i, 1099-i, 3*i, row(100+i)...)
	}
	return volumetest.Build(t, &b, volume.Grid{Origin: geom.Vec3{-1.0 / 3, 6378137.1, 1e-9}, VoxelSize: 0.1, Dims: [3]int{2050, 1100, 1024}})
}

func version1File(t volumetest.T) []byte {
	data, err := os.ReadFile("testdata/version1.vxk")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestAVersion1FileOpensWhole(t *testing.T) {
	volumetest.Same(t, codec.MustDecode(t, version1File(t)), version1Volume(t))
}

func TestVolumesSurviveARoundTrip(t *testing.T) {
	codec.RoundTrip(t)
	volumetest.Same(t, codec.Reload(t, volumetest.Vast(t)), volumetest.Vast(t))
	rapid.Check(t, func(t *rapid.T) {
		v := volumetest.DrawClumps(t, volumetest.Channels)
		volumetest.Same(t, codec.Reload(t, v), v)
	})
}

func TestNoChangedByteOrCutGoesUnnoticed(t *testing.T) {
	whole := version1File(t)
	for i := range whole {
		changed := slices.Clone(whole)
		changed[i] ^= 1 << (i % 8)
		if codec.Try(t, changed) != nil {
			t.Errorf("the file loads with byte %d changed", i)
		}
		codec.Refuse(t, map[string][]byte{"cut off": whole[:i]})
	}
}

func TestASpoolMovesToDiskAndLeavesNoFile(t *testing.T) {
	v, folder := version1Volume(t), t.TempDir()
	spool, err := NewSpool(v.Grid(), v.Layout(), folder, 300)
	if err == nil {
		err = spool.Add(v)
	}
	if err != nil {
		t.Fatal(err)
	}
	if len(spool.scratch.kept) == 0 || spool.scratch.fileSize == 0 {
		t.Errorf("%d parts are in memory and %d bytes on disk, want some of each", len(spool.scratch.kept), spool.scratch.fileSize)
	}
	var file bytes.Buffer
	if err := Write(&file, volumetest.Open(t, spool), Shard{}); err != nil {
		t.Fatal(err)
	}
	volumetest.Same(t, codec.MustDecode(t, file.Bytes()), v)
	if err := spool.Close(); err != nil {
		t.Error(err)
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

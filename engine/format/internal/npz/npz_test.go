package npz

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var codec = volumetest.Codec{Write: Write, Read: Read}

// npy returns a version 1 file, without the help of encodeHeader.
func npy[T int8 | uint16 | int32 | int64 | float32 | float64](descr, fortran, shape string, values ...T) []byte {
	dict := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }", descr, fortran, shape)
	data := fmt.Appendf(nil, "\x93NUMPY\x01\x00\x76\x00%-117s\n", dict)
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	data, _ = binary.Append(data, order, values)
	return data
}

type arrays map[string][]byte

func sampleArrays() arrays {
	return arrays{
		"origin":     npy[float64]("<f8", "False", "(3,)", 1, -2, 0.5),
		"voxel_size": npy("<f8", "False", "()", 0.25),
		"dims":       npy[int32]("<i4", "False", "(3,)", 4, 5, 6),
		"coords":     npy[int32]("<i4", "False", "(2, 3)", 1, 2, 3, 0, 4, 5),
	}
}

func sampleVolume(t *testing.T) *volume.Volume {
	var b volume.Builder
	b.Set(0, 4, 5)
	b.Set(1, 2, 3)
	v, err := b.Volume(volume.Grid{Origin: geom.Vec3{1, -2, 0.5}, VoxelSize: 0.25, Dims: [3]int{4, 5, 6}})
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// sampleWith returns the sample's archive with one array changed, or left out if nil.
func sampleWith(t testing.TB, key string, content []byte) []byte {
	all := sampleArrays()
	if all[key] = content; content == nil {
		delete(all, key)
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, key := range slices.Sorted(maps.Keys(all)) {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: key + ".npy"})
		if err == nil {
			_, err = entry.Write(all[key])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestArraysAreLaidOutAsNumpyDoesWithNoTimestamps(t *testing.T) {
	data := codec.Encode(t, sampleVolume(t))
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for key, want := range sampleArrays() {
		entry, err := archive.Open(key + ".npy")
		if err != nil {
			t.Fatal(err)
		}
		if got, err := io.ReadAll(entry); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is %q (%v), want %q", key, got, err, want)
		}
	}
	for _, entry := range archive.File {
		if entry.Modified.Year() > 1980 {
			t.Errorf("%s is dated %v", entry.Name, entry.Modified)
		}
	}
}

func TestVolumesSurviveARoundTrip(t *testing.T) { codec.RoundTrip(t) }

func TestOtherTypesAndOrdersAreRead(t *testing.T) {
	version2 := npy[int32]("<i4", "False", "(3,)", 4, 5, 6)
	version2 = slices.Concat([]byte("\x93NUMPY\x02\x00\x76\x00\x00\x00"), version2[10:])
	for name, file := range map[string][]byte{
		"int64":          sampleWith(t, "coords", npy[int64]("<i8", "False", "(2, 3)", 1, 2, 3, 0, 4, 5)),
		"Fortran order":  sampleWith(t, "coords", npy[int64]("<i8", "True", "(2, 3)", 1, 0, 2, 4, 3, 5)),
		"big-endian":     sampleWith(t, "coords", npy[uint16](">u2", "False", "(2, 3)", 1, 2, 3, 0, 4, 5)),
		"bytes":          sampleWith(t, "coords", npy[int8]("|i1", "False", "(2, 3)", 1, 2, 3, 0, 4, 5)),
		"float32 origin": sampleWith(t, "origin", npy[float32]("<f4", "False", "(3,)", 1, -2, 0.5)),
		"size in a list": sampleWith(t, "voxel_size", npy("<f8", "False", "(1,)", 0.25)),
		"version 2":      sampleWith(t, "dims", version2),
		"another array":  sampleWith(t, "notes", []byte("anything")),
	} {
		t.Run(name, func(t *testing.T) {
			got, err := codec.Decode(file)
			if err != nil {
				t.Fatal(err)
			}
			volumetest.Equal(t, got, sampleVolume(t))
		})
	}
}

func badFiles(t testing.TB) map[string][]byte {
	whole := sampleWith(t, "notes", nil)
	return map[string][]byte{
		"not a zip archive":           []byte("hello"),
		"cut off or damaged":          whole[:len(whole)-30],
		"checksum":                    bytes.Replace(whole, []byte{4, 0, 0, 0, 5, 0, 0, 0}, []byte{3, 0, 0, 0, 5, 0, 0, 0}, 1),
		`no array "dims"`:             sampleWith(t, "dims", nil),
		"header is damaged":           sampleWith(t, "origin", []byte("not an array")),
		"shape is (2,), not (3,)":     sampleWith(t, "origin", npy[float64]("<f8", "False", "(2,)", 1, 2)),
		"must be a positive number":   sampleWith(t, "voxel_size", npy[float64]("<f8", "False", "()", 0)),
		"4.5 is not a number":         sampleWith(t, "dims", npy("<f8", "False", "(3,)", 4.5, 5, 6)),
		"shape is (3, 1), not (N, 3)": sampleWith(t, "coords", npy[int32]("<i4", "False", "(3, 1)", 1, 2, 3)),
		"floats, not integers":        sampleWith(t, "coords", npy[float32]("<f4", "False", "(1, 3)", 1, 2, 3)),
		"elements are not integers":   sampleWith(t, "coords", npy[int8]("|O", "False", "(1, 3)")),
		"row 0, [1 -2 3], lies":       sampleWith(t, "coords", npy[int32]("<i4", "False", "(1, 3)", 1, -2, 3)),
		"row 0, [4294967297 2 3]":     sampleWith(t, "coords", npy[int64]("<i8", "False", "(1, 3)", 1<<32+1, 2, 3)),
		`"coords" is cut off`:         sampleWith(t, "coords", npy[int32]("<i4", "True", "(9000000000000000000, 3)", 1, 2, 3)),
		"more data than its shape":    sampleWith(t, "coords", npy[int32]("<i4", "False", "(1, 3)", 1, 2, 3, 0, 4, 5)),
	}
}

func TestBadFilesNameTheCause(t *testing.T) { codec.Refuse(t, badFiles(t)) }

func FuzzRead(f *testing.F) {
	f.Add(codec.Encode(f, volumetest.Sphere(f, 4)), "")
	for _, file := range badFiles(f) {
		f.Add(file, "")
	}
	for key, array := range sampleArrays() {
		f.Add(array, key)
	}
	f.Add(npy[float64](">f8", "True", "(2, 2)", 1, 2, 3, 4), "heat")
	f.Add(npy[int64](">i8", "True", "(2, 3)", 1, 0, 2, 4, 3, 5), "coords")
	f.Fuzz(func(t *testing.T, data []byte, key string) {
		fuzztest.LimitMemory(t, fuzztest.Plain, data)
		if key != "" && len(key) < 100 { // lets changes get past the archive's checksum
			data = sampleWith(t, key, data)
		}
		if v := codec.Try(t, data); v != nil {
			volumetest.Same(t, codec.Reload(t, v), v)
		}
	})
}

func BenchmarkWrite(b *testing.B) {
	v := volumetest.Sphere(b, 2048)
	var size int
	for b.Loop() {
		size = len(codec.Encode(b, v))
	}
	b.ReportMetric(float64(size)/float64(v.Count()), "B/voxel")
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(v.Count()), "ns/voxel")
}

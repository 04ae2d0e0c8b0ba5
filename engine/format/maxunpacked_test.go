package format_test

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
)

func TestTheLimitCanBeSetForEveryType(t *testing.T) {
	const rows = 1 << 16
	scattered := append(npyStart("|u1", "False", "(65536, 3)"), bytes.Repeat([]byte{0, 0, 0, 9, 9, 9}, rows/2)...)
	sheet := append(npyStart("|b1", "False", "(1, 1024, 1024)"), bytes.Repeat([]byte{1}, 1<<20)...)
	for name, file := range map[string]struct {
		data     []byte
		unpacked int64
		voxels   int64
	}{
		"a.npz":    {npzOf(t, map[string]npzArray{"coords": {data: scattered}}), 32 * rows, 2},
		"a.npy":    {sheet, 32 * 256 * 256, 1 << 20},
		"a.binvox": {sheetBinvox(1024), 32 * 256 * 256, 1 << 20},
		"a.vox":    {voxOf(6), 36 * 64 * 1024, 1024},
		"a.vxk":    {vxkOf(t, cellsPart(), 1, 0), 32 * 64 * 64 * 63, 64 * 64 * 63 * 64},
	} {
		path := fileWith(t, name, file.data)
		for _, limit := range []int64{1, file.unpacked - 1} {
			_, err := format.LoadOptions{MaxUnpacked: limit}.OpenVolume(path)
			wantRefusal(t, path, err, "")
		}
		v, err := format.LoadOptions{MaxUnpacked: file.unpacked}.LoadVolume(path)
		if err != nil || v.Count() != file.voxels {
			t.Errorf("%s does not load whole at its own size: %v", name, err)
		}
		_, err = format.LoadOptions{MaxUnpacked: -1}.OpenVolume(path)
		if err == nil || !strings.Contains(err.Error(), "MaxUnpacked is -1") {
			t.Errorf("a negative limit gives %v", err)
		}
	}
}

func TestAHigherLimitLetsALongStreamOpen(t *testing.T) {
	path := fileWith(t, "long.vxk", vxkOf(t, densePart(0), 4096, 0))
	file, err := format.LoadOptions{MaxUnpacked: 32 << 30}.OpenVolume(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if len(file.Cubes()) != 4096 {
		t.Errorf("it has %d parts", len(file.Cubes()))
	}
}

func TestAVxkAboveTheLimitConvertsAPartAtATime(t *testing.T) {
	sphere := volumetest.Sphere(t, 700)
	path := filepath.Join(t.TempDir(), "sphere.vxk")
	err := format.SaveVolume(path, sphere)
	if err != nil {
		t.Fatal(err)
	}
	options := format.LoadOptions{MaxUnpacked: 1 << 20}
	_, err = options.LoadVolume(path)
	wantRefusal(t, path, err, "above the limit of 1.0 MiB")

	file, err := options.OpenVolume(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	err = format.SaveVolume(path+".npz", file)
	if err != nil {
		t.Fatal(err)
	}
	converted, err := format.LoadVolume(path + ".npz")
	if err != nil {
		t.Fatal(err)
	}
	volumetest.Equal(t, converted, sphere)
}

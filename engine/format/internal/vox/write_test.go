package vox

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var codec = volumetest.Codec{
	Write: func(w io.Writer, r *parts.Reader) error { return Write(w, []*parts.Reader{r}, func(string) {}) },
	Read: func(file io.ReaderAt, size int64, limit unpack.Limit) (*volume.Volume, error) {
		v, _, err := Read(file, size, limit)
		return v, err
	},
}

func frames(t volumetest.T, volumes ...*volume.Volume) (readers []*parts.Reader) {
	for _, v := range volumes {
		readers = append(readers, volumetest.Open(t, v))
	}
	return readers
}

func mustParse(t *testing.T, v *volume.Volume) *file {
	t.Helper()
	f, err := parse(codec.Encode(t, v))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestZIsUpAndNothingIsMirrored(t *testing.T) {
	// A corner, and one step right, two up and three towards the viewer, who looks along +Y.
	f := mustParse(t, volumetest.New(t, [3]int{2, 3, 4}, volume.Coord{}, volume.Coord{1, 0, 0}, volume.Coord{0, 2, 0}, volume.Coord{0, 0, 3}))
	want := []byte{0, 3, 0, 1, 1, 3, 0, 1, 0, 3, 2, 1, 0, 0, 0, 1}
	if len(f.models) != 1 || f.models[0].size != (cell{2, 4, 3}) || !bytes.Equal(f.models[0].voxels, want) {
		t.Errorf("the models are %v, want one of size [2 4 3] with %v", f.models, want)
	}
}

func TestModelsOfOddSizesAbut(t *testing.T) {
	// The grid spans x from -129 to 130, y from -129 to 128, and z from 0 to 5.
	f := mustParse(t, volumetest.New(t, [3]int{259, 5, 257}, volume.Coord{}, volume.Coord{258, 4, 256}))
	var got []cell
	for i, id := range f.nodes[1].children {
		got = append(got, f.models[i].size, f.nodes[id].transform.offset)
	}
	if want := []cell{{256, 256, 5}, {-1, 0, 2}, {3, 1, 5}, {128, -129, 2}}; !slices.Equal(got, want) {
		t.Errorf("the sizes and translations are %v, want %v", got, want)
	}
}

func TestAnEmptyVolumeStillHasAModel(t *testing.T) {
	f := mustParse(t, volumetest.New(t, [3]int{300, 2, 3}))
	if len(f.models) != 1 || f.models[0].size != (cell{256, 3, 2}) || len(f.models[0].voxels) != 0 {
		t.Errorf("the models are %v, want one with no voxels", f.models)
	}
}

func TestVolumesSurviveARoundTrip(t *testing.T) { codec.RoundTrip(t) }

func TestAGridLargerThanTheWorldGetsAWarning(t *testing.T) {
	for dims, want := range map[[3]int]int{{2000, 1000, 2000}: 0, {2001, 1, 1}: 1, {1, 1001, 1}: 1, {1, 1, 2001}: 1} {
		var warnings []string
		err := Write(io.Discard, frames(t, volumetest.New(t, dims, volume.Coord{})), func(w string) { warnings = append(warnings, w) })
		if err != nil || len(warnings) != want {
			t.Errorf("%v: got %v and the warnings %q, want %d", dims, err, warnings, want)
		}
	}
}

func TestTooManyVoxelsAreRefusedBeforeWriting(t *testing.T) {
	var file bytes.Buffer
	err := Write(&file, frames(t, volumetest.Solid(t, 1024)), func(string) {})
	if err == nil || !strings.Contains(err.Error(), "2 GiB") || file.Len() != 0 {
		t.Errorf("got %v after %d bytes", err, file.Len())
	}
}

func BenchmarkWrite(b *testing.B) {
	v := volumetest.Sphere(b, 2048)
	for b.Loop() {
		if err := Write(io.Discard, frames(b, v), func(string) {}); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(v.Count()), "ns/voxel")
}

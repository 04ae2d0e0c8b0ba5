package format_test

import (
	"bytes"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// collected returns a collector that has been given parts, and its source.
func collected(t *testing.T, like *volume.Volume, estimate int64, parts ...*volume.Volume) (*format.Collector, volume.Source) {
	t.Helper()
	options := format.CollectOptions{EstimatedBytes: estimate, Folder: t.TempDir()}
	collector := format.NewCollector(like.Grid(), like.Layout(), options)
	t.Cleanup(func() { collector.Close() })
	for _, part := range parts {
		if err := collector.Add(part); err != nil {
			t.Fatal(err)
		}
	}
	source, err := collector.Source()
	if err != nil {
		t.Fatal(err)
	}
	return collector, source
}

func TestACollectorSpoolsAllButASmallResult(t *testing.T) {
	v := volumetest.Lopsided(t, volumetest.Channels)
	want := contentOf(t, save(t, "a.vxk", v))
	for estimate, wantSpool := range map[int64]bool{-1: true, 0: true, 1: false, 32 << 20: false, 32<<20 + 1: true} {
		collector, source := collected(t, v, estimate, smallParts(t, v)...)
		if _, isSpool := source.(*format.Spool); isSpool != wantSpool {
			t.Errorf("with an estimate of %d, the source is a %T", estimate, source)
		}
		if !bytes.Equal(contentOf(t, save(t, "a.vxk", source)), want) {
			t.Errorf("with an estimate of %d, the file differs", estimate)
		}
		if again, err := collector.Source(); again != source || err != nil {
			t.Errorf("with an estimate of %d, a second call gives another source: %v", estimate, err)
		}
	}
}

func TestACollectorWithoutPartsGivesAnEmptyVolume(t *testing.T) {
	v := volumetest.Lopsided(t, volumetest.Channels)
	for _, estimate := range []int64{0, 1} {
		_, source := collected(t, v, estimate)
		if source.Count() != 0 || source.Grid() != v.Grid() || len(source.Layout()) != len(v.Layout()) {
			t.Errorf("got %d voxels on %v with %v", source.Count(), source.Grid(), source.Layout())
		}
	}
}

func TestACollectorRefusesPartsThatItWouldLose(t *testing.T) {
	v := volumetest.Lopsided(t, volumetest.Channels)
	strangers := map[string]*volume.Volume{
		"nil":            nil,
		"another grid":   volumetest.Solid(t, 4),
		"other channels": volumetest.Lopsided(t, nil),
	}
	for _, estimate := range []int64{0, 1} {
		fresh := format.NewCollector(v.Grid(), v.Layout(), format.CollectOptions{EstimatedBytes: estimate})
		for name, part := range strangers {
			if fresh.Add(part) == nil {
				t.Errorf("it takes a part with %s", name)
			}
		}

		collector, _ := collected(t, v, estimate)
		if collector.Add(v) == nil {
			t.Error("it takes a part after Source")
		}
		for range 2 {
			if err := collector.Close(); err != nil {
				t.Error(err)
			}
		}
		if _, err := collector.Source(); err == nil || collector.Add(v) == nil {
			t.Error("it works after Close")
		}
	}
}

func TestClosingACollectorClosesItsSpool(t *testing.T) {
	v := volumetest.Lopsided(t, volumetest.Channels)
	collector, source := collected(t, v, 0, v)
	if err := collector.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := source.Part(v.Cubes()[0]); err == nil {
		t.Error("the spool can still be read")
	}
}

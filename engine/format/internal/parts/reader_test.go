package parts_test

import (
	"sync/atomic"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// heavy is a source of which one part fits in memory. It counts those that were read.
type heavy struct {
	*volume.Volume
	read atomic.Int64
}

func (*heavy) PartsAtOnce() int { return 1 }

func (h *heavy) Part(cube volume.Cube) (*volume.Volume, error) {
	h.read.Add(1)
	return h.Volume.Part(cube)
}

func TestLargePartsAreNotReadAhead(t *testing.T) {
	source := &heavy{Volume: volumetest.Sphere(t, 600)}
	r, err := parts.Open(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	var used int64
	err = r.Each(func(*volume.Volume) error {
		used++
		if source.read.Load() != used {
			t.Errorf("%d parts were read when part %d was used", source.read.Load(), used)
		}
		return nil
	})
	if err != nil || used < 8 {
		t.Errorf("%d parts were used: %v", used, err)
	}
}

package frame

import (
	"slices"

	"github.com/voxkiln/voxkiln/vk"
)

// Stats are the counts and times of one frame, or the sums of several.
type Stats struct {
	Frames      int
	Fragments   int64
	Rasterized  int64   // triangles
	Cutoff      float64 // of the last frame if its method is hybrid; otherwise 0
	TreeBytes   int64   // of the nodes in use
	DeviceBytes int64   // of all buffers; the most of any frame

	// CentresOutside counts the voxels of a filled tree that are set for the surface alone.
	CentresOutside int64

	Passes []vk.Timing // each name once, in order
}

// Stats returns those of the last finished frame, with timings as its passes.
func (f *Frame) Stats(timings []vk.Timing) Stats {
	stats := Stats{
		Frames:         1,
		TreeBytes:      f.Tree().Bytes(),
		DeviceBytes:    f.arena.Bytes,
		CentresOutside: f.fill.Outside(),
		Passes:         AddTimings(nil, timings),
	}
	for _, g := range f.voxelized {
		stats.Fragments += int64(g.onDevice.Surface.Fragments.Count())
		stats.Rasterized += int64(g.onDevice.Surface.Rasterized())
	}
	if f.settings.IsHybrid() {
		stats.Cutoff = f.settings.Cutoff
	}
	return stats
}

// Add adds the stats of later frames.
func (s *Stats) Add(later Stats) {
	s.Frames += later.Frames
	s.Fragments += later.Fragments
	s.Rasterized += later.Rasterized
	s.Cutoff = later.Cutoff
	s.TreeBytes += later.TreeBytes
	s.DeviceBytes = max(s.DeviceBytes, later.DeviceBytes)
	s.CentresOutside += later.CentresOutside
	s.Passes = AddTimings(s.Passes, later.Passes)
}

// AddTimings adds each of timings to the one of its name in sums, or else appends it.
func AddTimings(sums, timings []vk.Timing) []vk.Timing {
	for _, timing := range timings {
		i := slices.IndexFunc(sums, func(sum vk.Timing) bool { return sum.Name == timing.Name })
		if i < 0 {
			sums = append(sums, timing)
		} else {
			sums[i].Duration += timing.Duration
		}
	}
	return sums
}

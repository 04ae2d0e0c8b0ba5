package engine

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/voxkiln/voxkiln/vk"
)

// AutoCutoff, as [Options.Cutoff], times the scene at a range of cutoffs and takes
// the fastest. That costs some thirty frames, so it pays only for many more. Only
// [Hybrid] has a cutoff, and the other methods ignore it.
const AutoCutoff = -1

// cutoff returns the area above which triangles are rasterized on a device.
func (o Options) cutoff(device vk.Info) (float64, error) {
	switch {
	case o.Method == Raster && !device.Features.FragmentStores:
		return 0, fmt.Errorf("%s cannot write from fragment shaders, which the raster method needs: use the hybrid or the compute method", device.Name)
	case o.Method == Raster:
		return -1, nil
	case o.Method.slices() && !device.Features.GeometryShaders:
		return 0, fmt.Errorf("%s has no geometry shaders, which the %s method needs: use the default method, %s", device.Name, o.Method, Hybrid)
	case o.Method == Compute || o.Method.slices() || !device.Features.FragmentStores:
		return math.Inf(1), nil
	}
	return cmp.Or(max(o.Cutoff, 0), defaultCutoff(device.Kind)), nil
}

// defaultCutoff is measured for CPU drivers. For GPUs it is 4 pixels of 16 voxels,
// since Rauwendaal found 2 to 3.5 pixels best.
func defaultCutoff(kind vk.Kind) float64 {
	if kind == vk.CPU {
		return 1 << 16
	}
	return 64
}

// wantsTuning reports whether the frame has a cutoff, and is to search for the best.
func (f *frame) wantsTuning() bool { return f.options.Cutoff == AutoCutoff && f.hasCutoff() }

// tuneCutoff leaves the frame at its fastest cutoff, and built with it by run. If it
// fails, the frame keeps the cutoff that it had.
func (f *frame) tuneCutoff(run func() error) error {
	initial := f.settings.Cutoff
	best, err := f.fastestCutoff(run)
	if err != nil {
		f.settings.Cutoff = initial
		return err
	}
	f.settings.Cutoff = best
	return run()
}

// fastestCutoff tries them all, since the time moves in steps as triangles change sides.
func (f *frame) fastestCutoff(run func() error) (float64, error) {
	const tries = 3
	best, bestTime := f.settings.Cutoff, time.Duration(math.MaxInt64)
	for cutoff := 1.0; ; cutoff *= 4 {
		f.settings.Cutoff = cutoff
		for range tries {
			start := time.Now()
			if err := run(); err != nil {
				return 0, err
			}
			if elapsed := time.Since(start); elapsed < bestTime {
				best, bestTime = cutoff, elapsed
			}
		}
		if f.resting.Surface.Rasterized() == 0 {
			return best, nil
		}
	}
}

// hasCutoff reports whether the frame can use both paths.
func (f *frame) hasCutoff() bool { return f.settings.Cutoff > 0 && !math.IsInf(f.settings.Cutoff, 1) }

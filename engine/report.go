package engine

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Report tells what a voxelization did. Counts and times are summed over its tiles.
type Report struct {
	Grid      volume.Grid
	Triangles int64 // of all instances, less those that are not finite
	Voxels    int64
	Tiles     int

	// EnclosedVolume is that of the voxels whose centres a fill has found inside, in
	// the scene's units.
	EnclosedVolume float64

	// Materials names the values of the material channel. A mesh without one has "".
	Materials []string

	// HasMasks says that the scene has materials which [AlphaCut] would cut.
	HasMasks bool

	Cutoff     float64 // that the hybrid method used; otherwise 0
	Rasterized int64   // triangles that went to the rasterizer

	Fragments     int64 // bricks in the fragment list, with repeats
	FragmentBytes int64
	TreeBytes     int64 // of the nodes in use
	DeviceBytes   int64 // of all its buffers on the device, at most

	// Passes are the device's times, in order. There are none if it has no clock.
	Passes []PassTime

	// Warnings say what was skipped or replaced, those of the scene included.
	Warnings []string
}

// PassTime is the time that the device spent on one pass.
type PassTime struct {
	Name     string
	Duration time.Duration
}

// addTimes sums the spans of the same name.
func addTimes(passes []PassTime, timings []vk.Timing) []PassTime {
	for _, timing := range timings {
		if i := slices.IndexFunc(passes, func(p PassTime) bool { return p.Name == timing.Name }); i >= 0 {
			passes[i].Duration += timing.Duration
		} else {
			passes = append(passes, PassTime(timing))
		}
	}
	return passes
}

// add counts a finished frame.
func (r *Report) add(f *frame, timings []vk.Timing, warning string) {
	r.Tiles, r.TreeBytes, r.DeviceBytes = r.Tiles+1, r.TreeBytes+f.occupancy().Bytes(), max(r.DeviceBytes, f.arena.Bytes)
	for _, l := range []*layer{&f.resting, &f.moving} {
		if len(l.placed) > 0 {
			r.Fragments, r.Rasterized = r.Fragments+int64(l.Surface.Fragments.Count()), r.Rasterized+int64(l.Surface.Rasterized())
		}
	}
	r.FragmentBytes, r.Passes = r.Fragments*pass.ItemBytes, addTimes(r.Passes, timings)
	if f.hasCutoff() {
		r.Cutoff = f.settings.Cutoff
	}
	r.warn(warning != "", warning)
}

// describe adds what follows from the scene. Of the voxels, so many have their
// centres outside.
func (r *Report) describe(o Options, library *channel.Library, c census, lights int, outside int64, warnings ...[]string) {
	r.Grid, r.Triangles, r.HasMasks = o.Grid, c.triangles, c.masked
	if o.Fill != NoFill {
		r.EnclosedVolume = float64(r.Voxels-outside) * math.Pow(o.Grid.VoxelSize, 3)
	}
	for _, m := range library.Materials {
		r.Materials = append(r.Materials, m.Name)
	}
	r.Warnings = slices.Concat(slices.Concat(warnings...), library.Warnings(), r.Warnings)
	r.warn(c.nonFinite > 0, fmt.Sprintf("dropped %s with non-finite vertices", counted(c.nonFinite, "triangle")))
	r.warn(library.Lit() && lights == 0, "there is no light, so the lit channels hold emission alone: add one with --light")
	isEmpty := r.Voxels == 0 && o.Shards <= 1
	r.warn(isEmpty && o.Method.slices(), "no voxel is set: the triangles miss the centres of all pixels")
	r.warn(isEmpty && o.Surface != NoSurface && !o.Method.slices(), "no voxel is set: the triangles miss the grid")
	r.warn(isEmpty && o.Surface == NoSurface, "no voxel is set: no voxel's centre is inside the scene")
}

func (r *Report) warn(applies bool, warning string) {
	if applies && !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
}

// counted returns "1 triangle" or "2 triangles".
func counted(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}

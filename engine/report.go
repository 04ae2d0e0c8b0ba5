package engine

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/tiler"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Report tells what a voxelization did. Counts and times are summed over its tiles.
type Report struct {
	Grid      volume.Grid
	Triangles int64 // of all instances, less those that are not finite
	Voxels    int64 // that are set
	Tiles     int   // frames that the work was cut into; 1 for a world

	// EnclosedVolume is the volume, in the scene's units, of the voxels whose centres a
	// fill has found inside. It is 0 without a fill.
	EnclosedVolume float64

	// Materials has the name for each value of the material channel. That of a mesh
	// without a material is "".
	Materials []string

	// HasMasks says that the scene has materials which [AlphaCut] would cut.
	HasMasks bool

	Cutoff     float64 // that the hybrid method used; otherwise 0
	Rasterized int64   // triangles that went to the rasterizer

	Fragments     int64 // bricks in the fragment list, with repeats
	FragmentBytes int64 // of that list
	TreeBytes     int64 // of the nodes in use
	DeviceBytes   int64 // of all buffers on the device, in the tile that had the most

	// Passes are the device's times, in order. There are none if it has no clock.
	Passes []PassTime

	// Warnings say what was skipped or replaced, the scene's own warnings included.
	Warnings []string
}

// PassTime is the time that the device spent on the pass of a name.
type PassTime struct {
	Name     string
	Duration time.Duration
}

// passTimes sums the timings of the same name.
func passTimes(timings []vk.Timing) (passes []PassTime) {
	for _, sum := range frame.AddTimings(nil, timings) {
		passes = append(passes, PassTime(sum))
	}
	return passes
}

// report describes result, which came from prepared. stats counts all instances, also
// those that miss the grid.
func (in *input) report(prepared *prepare.Scene, stats prepare.Stats, result tiler.Result) Report {
	r := Report{
		Grid:          prepared.Grid,
		Triangles:     stats.Triangles,
		Voxels:        result.Voxels,
		Tiles:         result.Frames,
		HasMasks:      stats.HasMasks,
		Cutoff:        result.Cutoff,
		Rasterized:    result.Rasterized,
		Fragments:     result.Fragments,
		FragmentBytes: result.Fragments * pass.ItemBytes,
		TreeBytes:     result.TreeBytes,
		DeviceBytes:   result.DeviceBytes,
		Passes:        passTimes(result.Passes),
	}
	if in.options.Fill != NoFill {
		r.EnclosedVolume = float64(result.Voxels-result.CentresOutside) * math.Pow(r.Grid.VoxelSize, 3)
	}
	for _, m := range prepared.Library.Materials {
		r.Materials = append(r.Materials, m.Name)
	}
	r.Warnings = in.warnings(prepared, stats, result)
	return r
}

func (in *input) warnings(prepared *prepare.Scene, stats prepare.Stats, result tiler.Result) []string {
	warnings := slices.Clone(in.source.Warnings)
	if prepared.OpenEdges > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"the scene is not watertight (it has %s), which a parity fill is not made for: use Options.Fill = Robust",
			counted(int64(prepared.OpenEdges), "open edge")))
	}
	warnings = append(warnings, prepared.Library.Warnings()...)
	warnings = append(warnings, result.Unverified...)
	if stats.NonFinite > 0 {
		warnings = append(warnings, fmt.Sprintf("dropped %s with non-finite vertices", counted(stats.NonFinite, "triangle")))
	}
	if prepared.Library.Lit() && len(prepared.Lights) == 0 {
		warnings = append(warnings, "there is no light, so the lit channels hold emission alone: add one with Options.Lights")
	}
	if result.Voxels == 0 && in.options.Shards <= 1 { // a shard may well be empty
		warnings = append(warnings, "no voxel is set: "+in.options.whyEmpty())
	}
	return warnings
}

func (o Options) whyEmpty() string {
	switch {
	case o.Method.slices():
		return "the triangles miss the centres of all pixels"
	case o.Surface == NoSurface:
		return "no voxel's centre is inside the scene"
	}
	return "the triangles miss the grid"
}

// counted returns "1 triangle" or "2 triangles".
func counted(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}

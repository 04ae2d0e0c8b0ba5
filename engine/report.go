package engine

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Report tells what a voxelization did. Counts and times are summed over its tiles.
type Report struct {
	Grid      volume.Grid
	Triangles int64 // of all instances, less those that are not finite
	Voxels    int64 // that are set
	Tiles     int   // that the grid was cut into; 1 for a world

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

	Fragments     int64 // bricks in the fragment list, with repeats; of a world, in its last frame
	FragmentBytes int64 // of that list
	TreeBytes     int64 // of the nodes in use
	DeviceBytes   int64 // of all buffers on the device, in the tile that had the most

	// Passes are the device's times, in order. There are none if it has no clock.
	Passes []PassTime

	// Warnings say what was skipped or replaced, the scene's own warnings included.
	Warnings []string

	// Submissions counts those to the device's queue while the job ran, or while the world's
	// last frame was recorded. Other work on the same device at that time counts too.
	Submissions int64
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

// outcome is what a job or a world has made, and from what.
type outcome struct {
	frame.Stats
	voxels       int64
	submissions  int64
	spilledBytes int64
	unverified   []string // warnings

	options       Options
	sceneWarnings []string
	prepared      *prepare.Scene
	triangles     prepare.Stats // of all instances, also those that miss the grid
}

func (o outcome) report() Report {
	r := Report{
		Grid:          o.prepared.Grid,
		Triangles:     o.triangles.Triangles,
		Voxels:        o.voxels,
		Tiles:         o.Frames,
		HasMasks:      o.triangles.HasMasks,
		Cutoff:        o.Cutoff,
		Rasterized:    o.Rasterized,
		Fragments:     o.Fragments,
		FragmentBytes: o.Fragments * pass.ItemBytes,
		TreeBytes:     o.TreeBytes,
		DeviceBytes:   o.DeviceBytes,
		Passes:        passTimes(o.Passes),
		Submissions:   o.submissions,
	}
	if o.options.Fill != NoFill {
		r.EnclosedVolume = float64(o.voxels-o.CentresOutside) * math.Pow(r.Grid.VoxelSize, 3)
	}
	for _, m := range o.prepared.Library.Materials {
		r.Materials = append(r.Materials, m.Name)
	}
	r.Warnings = o.warnings()
	return r
}

func (o outcome) warnings() []string {
	warnings := slices.Clone(o.sceneWarnings)
	if o.prepared.OpenEdges > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"the scene is not watertight (it has %s), which a parity fill is not made for: use Options.Fill = Robust",
			counted(int64(o.prepared.OpenEdges), "open edge")))
	}
	warnings = append(warnings, o.prepared.Library.Warnings()...)
	warnings = append(warnings, o.unverified...)
	if o.spilledBytes > 0 {
		warnings = append(warnings, "the GPU's memory was full, so some buffers went into the host's, which is far slower: "+
			"close other programs, or lower Options.Memory")
	}
	if o.triangles.NonFinite > 0 {
		dropped := counted(o.triangles.NonFinite, "triangle")
		warnings = append(warnings, fmt.Sprintf("dropped %s with non-finite vertices", dropped))
	}
	if o.prepared.Library.Lit() && len(o.prepared.Lights) == 0 {
		warnings = append(warnings, "there is no light, so the lit channels hold emission alone: add one with Options.Lights")
	}
	if o.voxels == 0 && o.options.Shards <= 1 { // a shard may well be empty
		warnings = append(warnings, "no voxel is set: "+o.options.whyEmpty())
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

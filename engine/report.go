package engine

import (
	"fmt"
	"time"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// Report tells what a voxelization did.
type Report struct {
	Grid       volume.Grid
	Triangles  int64 // of all instances, less those that are not finite
	Rasterized int64 // triangles that went to the rasterizer
	Voxels     int64
	Cutoff     float64 // that the hybrid method used; otherwise 0

	Fragments     int64 // bricks in the fragment list, with repeats
	FragmentBytes int64
	TreeBytes     int64 // of the nodes in use
	DeviceBytes   int64 // of all that the engine holds on the device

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

// counted returns "1 triangle" or "2 triangles".
func counted(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}

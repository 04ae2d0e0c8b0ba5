// Package selftest finds out whether a device voxelizes correctly. It puts built-in scenes
// through every method, fill and channel, and has the CPU judge the results.
package selftest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/vk"
)

// Check is one thing to try on a device.
type Check struct {
	Name string

	needs vk.Features
	run   func(context.Context, *engine.Engine) (Figures, error)
}

// Figures describe a check that has passed.
type Figures struct {
	Voxels int64
	Frame  time.Duration // the median time of its frames; 0 if it has none to time
}

// Lack returns the optional feature that the check needs and device does not have, or "".
func (c Check) Lack(device vk.Info) string {
	switch {
	case c.needs.FragmentStores && !device.Features.FragmentStores:
		return "the device cannot write from fragment shaders"
	case c.needs.GeometryShaders && !device.Features.GeometryShaders:
		return "the device has no geometry shaders"
	}
	return ""
}

// Run runs the check on eng, whose device must lack nothing. Unless ctx is done, an error
// is a fault of the device, its driver or the engine.
func (c Check) Run(ctx context.Context, eng *engine.Engine) (Figures, error) {
	figures, err := c.run(ctx, eng)
	if err != nil {
		return Figures{}, err
	}
	if figures.Voxels == 0 {
		return Figures{}, errors.New("no voxel is set")
	}
	return figures, nil
}

// noWarnings returns an error for the first warning of report. The built-in scenes give no
// cause for one, and it may say that something was not verified.
func noWarnings(report engine.Report) error {
	if len(report.Warnings) > 0 {
		return fmt.Errorf("unexpected warning: %s", report.Warnings[0])
	}
	return nil
}

// timeFrame returns how long world takes to follow its last changes.
func timeFrame(ctx context.Context, world *engine.World) (time.Duration, error) {
	start := time.Now()
	if err := world.Step(ctx); err != nil {
		return 0, err
	}
	if err := world.Wait(ctx); err != nil {
		return 0, err
	}
	return time.Since(start), nil
}

func median(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)/2]
}

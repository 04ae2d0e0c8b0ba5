package frame

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
)

// Verify compares found, which the last finished frame gave, with the CPU reference. Its
// warning says what could not be compared, or is "".
func (f *Frame) Verify(ctx context.Context, found Voxels) (warning string, err error) {
	check, err := f.readInput()
	if err != nil {
		return "", err
	}
	check.Surface = found.Surface
	check.Solid = found.Solid
	if stored := f.scene.Library.Stored; len(stored) > len(f.scene.Layout()) {
		// The lit channels are made from others, which the user has not asked for.
		check.Surface, err = f.readChannels(stored)
		if err != nil {
			return "", err
		}
	}
	return check.Check(ctx)
}

// SnapWhole returns all resting instances and caps of prepared as the device snaps them,
// for verifying what tiles add up to. It voxelizes nothing, and has no memory limit.
func SnapWhole(ctx context.Context, pipelines *pass.Pipelines, settings Settings, prepared *prepare.Scene) (verify.Frame, error) {
	settings.Memory = 0
	f := New(settings, prepared)
	defer f.Release()
	r, err := f.NewRecorder(pipelines)
	if err != nil {
		return verify.Frame{}, err
	}
	defer r.Release()

	// Not the caps that binning has kept, since binning is what is being checked.
	f.SetResting(prepared.Resting, prepare.Group{Placed: prepared.Caps.Rims, Loose: prepared.Caps.Triangles})
	err = r.RunUntilComplete(ctx, func() {
		for _, g := range []*group{&f.resting, &f.caps} {
			g.onDevice.Pose.Upload(r, g.Placed, g.Loose, prepared.Grid.Dims)
			g.onDevice.Pose.Record(r)
		}
	})
	if err != nil {
		return verify.Frame{}, err
	}
	return f.readInput()
}

// readInput returns what the last finished frame was given, with its snapped vertices.
func (f *Frame) readInput() (verify.Frame, error) {
	window := f.window()
	input := verify.Frame{
		Space:    reference.Space{Grid: f.scene.Grid, First: window.First, Last: window.Last},
		Sampling: f.sampling(),
		Library:  f.scene.Library,
		Lights:   f.scene.Lights,
		Rule:     f.fillRule(),
		IsTile:   f.isTile(),
	}
	if f.isTile() && f.tile.Occluder != nil {
		input.Occluder = f.tile.Occluder.voxels
	}
	for _, g := range f.groupsInUse() {
		instances, _, err := g.onDevice.Pose.Read(nil)
		if err != nil {
			return verify.Frame{}, err
		}
		input.Instances = append(input.Instances, instances...)
	}
	if len(f.caps.Loose) > 0 {
		rims, caps, err := f.caps.onDevice.Pose.Read(f.caps.Loose)
		if err != nil {
			return verify.Frame{}, err
		}
		input.Rims = rims
		input.Caps = caps
	}
	return input, nil
}

func (f *Frame) sampling() reference.Sampling {
	switch {
	case f.settings.Method.Slices():
		return reference.PixelCentres
	case f.findsThinSurface():
		return reference.Thin
	}
	return reference.Conservative
}

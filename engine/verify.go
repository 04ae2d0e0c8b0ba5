package engine

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
)

// verify compares what the last finished frame has found with the reference. Its warning
// says what could not be compared, or is "".
func (f *frame) verify(ctx context.Context, got voxels) (warning string, err error) {
	check := verify.Frame{
		Space:    reference.Space{Grid: f.grid, First: f.settings.Window.First, Last: f.settings.Window.Last},
		Sampling: f.sampling(),
		Library:  f.library,
		Lights:   f.lights,
		Surface:  got.surface,
		Solid:    got.solid,
		Rule:     f.fillRule(),
		IsTile:   f.prepass != nil,
	}
	if check.IsTile {
		check.Occluder = f.prepass.surface
	}
	if len(f.library.Stored) > len(f.library.Layout) { // the lit channels are made from those others
		check.Surface, err = f.readChannels(f.library.Stored)
		if err != nil {
			return "", err
		}
	}
	for _, l := range []*layer{&f.resting, &f.moving} {
		if len(l.placed) == 0 {
			continue
		}
		instances, _, err := l.Pose.Read(nil)
		if err != nil {
			return "", err
		}
		check.Instances = append(check.Instances, instances...)
	}
	if len(f.caps.loose) > 0 {
		check.Rims, check.Caps, err = f.caps.Pose.Read(f.caps.loose)
		if err != nil {
			return "", err
		}
	}
	return check.Check(ctx)
}

func (f *frame) sampling() reference.Sampling {
	switch {
	case f.options.Method.slices():
		return reference.PixelCentres
	case f.settings.Thin:
		return reference.Thin
	}
	return reference.Conservative
}

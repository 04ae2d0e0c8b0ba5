package engine

import (
	"context"
	"errors"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// verify compares what the last finished frame has found with the reference. Its warning
// says what could not be compared, or is "".
func (f *frame) verify(ctx context.Context, got voxels) (warning string, err error) {
	check, err := f.verifiable()
	if err != nil {
		return "", err
	}
	check.Surface = got.surface
	check.Solid = got.solid
	if len(f.library.Stored) > len(f.library.Layout) { // the lit channels are made from those others
		check.Surface, err = f.readChannels(f.library.Stored)
		if err != nil {
			return "", err
		}
	}
	return check.Check(ctx)
}

// verifiable returns what the last finished frame was given.
func (f *frame) verifiable() (check verify.Frame, err error) {
	check = verify.Frame{
		Space:    reference.Space{Grid: f.grid, First: f.settings.Window.First, Last: f.settings.Window.Last},
		Sampling: f.sampling(),
		Library:  f.library,
		Lights:   f.lights,
		Rule:     f.fillRule(),
		IsTile:   f.prepass != nil,
	}
	if check.IsTile {
		check.Occluder = f.prepass.surface
	}
	for _, l := range []*layer{&f.resting, &f.moving} {
		if len(l.placed) == 0 {
			continue
		}
		instances, _, err := l.Pose.Read(nil)
		if err != nil {
			return check, err
		}
		check.Instances = append(check.Instances, instances...)
	}
	if len(f.caps.loose) > 0 {
		check.Rims, check.Caps, err = f.caps.Pose.Read(f.caps.loose)
	}
	return check, err
}

// verifyAssembly checks what the tiles have added up to.
func (t *tiler) verifyAssembly(ctx context.Context) error {
	whole := verify.Whole{Fills: t.options.Fill != NoFill, Enclosed: t.prepass.enclosed}
	whole.Owns = func(corner volume.Coord) bool {
		return t.shardSide == 0 || t.ownsShard(cube{corner: corner, side: t.shardSide})
	}
	f := newFrame(t.options, t.job.library, 0)
	f.arena.Limit = 0
	defer f.arena.Release()
	r, err := t.kit.NewRecorder(&f.arena)
	if err != nil {
		return err
	}
	defer r.Release()
	f.setGrid(t.job.Grid(), pass.Whole(t.job.Grid().Dims))
	f.resting.set(content{placed: t.job.placed})
	f.caps.set(content{placed: t.job.caps.Rims, loose: t.job.caps.Triangles})
	err = r.RunUntilComplete(ctx, func() {
		f.pose(r, &f.resting, work{}, false)
		f.pose(r, &f.caps, work{}, false)
	})
	if errors.Is(err, pass.ErrOverLimit) {
		t.report.warn(true, "each tile was verified, but not what they add up to: the scene's vertices do not fit the device at once")
		return nil
	}
	if err != nil {
		return err
	}
	whole.Frame, err = f.verifiable()
	if err != nil {
		return err
	}
	return t.assembly.Check(ctx, whole)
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

package tiler

import (
	"context"
	"errors"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// voxelizeTile runs a cube through one frame, and keeps what it finds for [tiler.emitParts].
func (t *tiler) voxelizeTile(ctx context.Context, c cube) error {
	voxelize := t.runFrame
	if c.isUniform() {
		voxelize = t.voxelizeUniform
	}
	found, err := voxelize(ctx, c)
	if err != nil {
		return err
	}
	if found.Surface != nil {
		t.surfaces = append(t.surfaces, found.Surface)
	}
	if found.Solid != nil {
		t.solids = append(t.solids, found.Solid)
	}
	return nil
}

// voxelizeUniform is for a cube that no surface crosses, so that one brick tells whether
// all of it is inside.
func (t *tiler) voxelizeUniform(ctx context.Context, c cube) (frame.Voxels, error) {
	nothingBelow := c.columnWorkload().Triangles == 0
	if nothingBelow || t.Scene.Fill == prepare.Flood { // the prepass has all that a flood sets
		return frame.Voxels{}, nil
	}
	brick, _ := c.window.Intersect(c.corner, volume.BrickSize)
	probe := c
	if brick != c.window {
		probe = c.within(brick)
	}
	found, err := t.runFrame(ctx, probe)
	if err != nil {
		return frame.Voxels{}, err
	}
	if found.Solid.Count() > 0 {
		found.Solid, err = c.filled(t.Scene.Grid)
	}
	return found, err
}

func (t *tiler) newFrame(c cube) *frame.Frame {
	caps := t.Scene.CapGroupOf(c.caps)
	if c.isWholeJob {
		f := frame.New(t.Settings, t.Scene)
		f.SetResting(t.Scene.Resting, caps)
		return f
	}
	own := frame.Tile{Window: c.window, Resting: prepare.GroupOf(c.triangles), Caps: caps}
	if t.prepass != nil {
		own.Occluder = t.prepass.occluder
	}
	return frame.NewTile(t.Settings, t.Scene, own)
}

// runFrame counts the frame in the result only if all of it succeeds.
func (t *tiler) runFrame(ctx context.Context, c cube) (frame.Voxels, error) {
	f := t.newFrame(c)
	defer f.Release()
	stats, err := f.Run(ctx, t.pipelines)
	t.Settings = f.Settings() // later tiles take the cutoff that this one has tuned
	if err != nil {
		return frame.Voxels{}, err
	}

	found, err := f.Read()
	if err != nil {
		return frame.Voxels{}, err
	}
	if t.Verify {
		warning, err := f.Verify(ctx, found)
		if err != nil {
			return frame.Voxels{}, err
		}
		t.warn(warning)
	}
	t.result.Add(stats)
	return found, nil
}

// warn notes what was not verified, unless warning is "" or is known.
func (t *tiler) warn(warning string) {
	if warning != "" && !slices.Contains(t.result.Unverified, warning) {
		t.result.Unverified = append(t.result.Unverified, warning)
	}
}

// verifyAssembly checks what the tiles have added up to against the whole scene.
func (t *tiler) verifyAssembly(ctx context.Context) error {
	snapped, err := frame.SnapWhole(ctx, t.pipelines, t.Settings, t.Scene)
	if errors.Is(err, pass.ErrOverLimit) {
		t.warn("each tile was verified, but not what they add up to: the scene's vertices do not fit the device at once")
		return nil
	}
	if err != nil {
		return err
	}
	return t.assembly.Check(ctx, verify.Whole{
		Frame:    snapped,
		Fills:    t.Scene.Fill != prepare.NoFill,
		Enclosed: t.prepass.enclosed,
		Owns:     t.ownsRegion,
	})
}

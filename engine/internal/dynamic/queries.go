package dynamic

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Each query waits for the last step, and is about its tree.

// Read copies the tree to the host.
func (w *World) Read(ctx context.Context) (frame.Voxels, error) {
	if err := w.Wait(ctx); err != nil {
		return frame.Voxels{}, err
	}
	found, err := w.frame.Read()
	return found, w.end(err)
}

// Verify compares found, which [World.Read] has just given, with the CPU reference. Its
// warning says what could not be compared, or is "".
func (w *World) Verify(ctx context.Context, found frame.Voxels) (warning string, err error) {
	if w.nextTurn != nil { // the device has the new vertices, and still the old tree
		return "the volume was not verified, as an interleaved refresh was under way", nil
	}
	if err := w.poseResting(ctx); err != nil {
		return "", w.endUnlessCancelled(ctx, err)
	}
	warning, err = w.frame.Verify(ctx, found)
	if err != nil {
		return "", w.endUnlessCancelled(ctx, err)
	}
	if warning == "" && w.settings.Frame.Levels && len(w.scene.Layout()) > 0 {
		warning = "the levels of detail were not verified"
	}
	return warning, nil
}

// Merge is found.Merge. painter may run a job of its own on the device, whose failure leaves
// the tree whole.
func (w *World) Merge(found frame.Voxels, painter solid.Painter) (*volume.Volume, error) {
	merged, err := found.Merge(painter)
	return merged, w.endIfDeviceLost(err)
}

// ReadLevel is [frame.Frame.ReadLevel].
func (w *World) ReadLevel(ctx context.Context, level int) (*volume.Volume, error) {
	if err := w.Wait(ctx); err != nil {
		return nil, err
	}
	coarser, err := w.frame.ReadLevel(level)
	return coarser, w.end(err)
}

// Stats returns those of the last frame, with the counts of the whole tree, and its number of voxels.
func (w *World) Stats(ctx context.Context) (stats frame.Stats, voxels int64, err error) {
	r, err := w.idleRecorder(ctx)
	if err != nil {
		return frame.Stats{}, 0, err
	}
	if err := w.frame.CountOutside(ctx, r); err != nil {
		return frame.Stats{}, 0, w.endUnlessCancelled(ctx, err)
	}
	voxels, treeBytes, err := w.queries.Count(ctx, r, w.frame.Tree())
	if err != nil {
		return frame.Stats{}, 0, w.endUnlessCancelled(ctx, err)
	}
	stats = w.frame.Stats(w.timings)
	stats.TreeBytes = treeBytes
	return stats, voxels, nil
}

// HasBoxes reports which of boxes, in the scene's units, meet a set voxel.
func (w *World) HasBoxes(ctx context.Context, boxes []geom.Box) ([]bool, error) {
	r, err := w.idleRecorder(ctx)
	if err != nil {
		return nil, err
	}
	found, err := w.queries.Boxes(ctx, r, w.frame.Tree(), w.scene.Grid, boxes)
	return found, w.endUnlessCancelled(ctx, err)
}

// Cast returns the first hit of each of rays.
func (w *World) Cast(ctx context.Context, rays []volume.Ray) ([]volume.Hit, error) {
	r, err := w.idleRecorder(ctx)
	if err != nil {
		return nil, err
	}
	hits, err := w.queries.Rays(ctx, r, w.frame.Tree(), w.scene.Grid, rays)
	return hits, w.endUnlessCancelled(ctx, err)
}

// ListVoxels writes each set voxel once into a buffer of the world's own.
func (w *World) ListVoxels(ctx context.Context, byPrefixSum bool) (list *vk.Buffer, count int, err error) {
	if err := w.checkListFits(ctx); err != nil {
		return nil, 0, err
	}
	r, err := w.idleRecorder(ctx)
	if err != nil {
		return nil, 0, err
	}
	count, err = w.queries.List(ctx, r, w.frame.Tree(), byPrefixSum)
	return w.queries.Voxels, count, w.endUnlessCancelled(ctx, err)
}

// checkListFits counts a filled tree first, as it may hold more voxels than the list's
// 32-bit counter can tell.
func (w *World) checkListFits(ctx context.Context) error {
	const listedVoxelBytes = 8
	if w.scene.Fill == prepare.NoFill {
		return nil
	}
	_, count, err := w.Stats(ctx)
	if err != nil {
		return err
	}
	most := w.pipelines.Device.Info().Limits.StorageBytes / listedVoxelBytes
	if count > most {
		return fmt.Errorf("%w: a list holds %d voxels on this device, and there are %d", frame.ErrTooLarge, most, count)
	}
	return nil
}

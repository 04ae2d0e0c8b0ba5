// Package dynamic keeps a tree on the device up to date with instances that change.
//
// Instances that have changed lately are the moving group, and the others the resting
// group (Gaitatzes, Mavridis and Papaioannou, "Two Simple Single-pass GPU methods for
// Multi-channel Surface Voxelization of Dynamic Scenes", section 6). A step voxelizes only
// what moves, unless the resting group has changed.
//
// instances.go notes the changes, plan.go turns them into a frame's work, and steps.go
// keeps the frames in flight.
package dynamic

import (
	"context"
	"errors"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/query"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

// Settings say how a world runs its frames. They are complete.
type Settings struct {
	Frame          frame.Settings
	FramesInFlight int
	Interleave     int // the steps over which the moving group is voxelized, from 1
}

// World is a table of instances, and the frame that follows it. It is for one goroutine
// at a time. Once [World.Err] is not nil, only Release may be called.
type World struct {
	*InstanceTable

	settings  Settings
	pipelines *pass.Pipelines
	frame     *frame.Frame

	slots       []frameSlot
	nextSlot    int // the one to record into next, which is the oldest
	launches    int
	submissions int64 // while the last frame was recorded

	nextTurn *frame.Work // of an interleaved refresh that is under way, or nil
	redo     *frame.Work // what a frame that overflowed has left to do, or nil
	hasTree  bool        // a frame has been launched since the world was made or compacted
	timings  []vk.Timing // of the last frame that is known to be done

	queries  query.Pass
	pictures pictures

	err error
}

// New returns a world without instances. It takes over empty, a scene that has none either,
// and meshes, which holds those that are already prepared. lights shine until
// [InstanceTable.SetLights] replaces them. The world must be released.
func New(
	pipelines *pass.Pipelines, settings Settings, empty *prepare.Scene, meshes prepare.Meshes, lights []scene.Light,
) (*World, error) {
	w := &World{
		InstanceTable: newInstanceTable(empty, meshes),
		settings:      settings,
		pipelines:     pipelines,
		frame:         frame.New(settings.Frame, empty),
	}
	if err := w.SetLights(lights); err != nil {
		return nil, err
	}
	for range settings.FramesInFlight {
		recorder, err := w.frame.NewRecorder(pipelines)
		if err != nil {
			w.Release()
			return nil, err
		}
		w.slots = append(w.slots, frameSlot{recorder: recorder})
	}
	return w, nil
}

// Release waits for the device, and frees the world. A second call does nothing.
func (w *World) Release() {
	for _, slot := range w.slots {
		slot.recorder.Release()
	}
	w.slots = nil
	w.frame.Release()
	w.pictures.release()
}

// Scene returns the scene of the last step. The caller must not change it.
func (w *World) Scene() *prepare.Scene { return w.scene }

// Frame returns the frame, for its buffers. The caller must not record it.
func (w *World) Frame() *frame.Frame { return w.frame }

// Timings returns the passes' times in the last frame that is known to be done.
func (w *World) Timings() []vk.Timing { return w.timings }

// Submissions returns how many the device got while the last frame was recorded.
func (w *World) Submissions() int64 { return w.submissions }

// Err returns the failure that has ended the world, or nil. An error that a call returns
// and Err does not, such as a cancellation or a bad instance, has left the world usable.
func (w *World) Err() error { return w.err }

// end notes a failure after which the buffers on the device cannot be trusted, and
// returns it. It does nothing for nil.
func (w *World) end(err error) error {
	if err != nil {
		w.err = frame.AsTooLarge(err)
		return w.err
	}
	return nil
}

// endUnlessCancelled is [World.end] for work that checks ctx before each submission.
func (w *World) endUnlessCancelled(ctx context.Context, err error) error {
	if errors.Is(err, ctx.Err()) {
		return err
	}
	return w.end(err)
}

// endIfDeviceLost is [World.end] for work that has buffers of its own, and only reads the tree.
func (w *World) endIfDeviceLost(err error) error {
	if errors.Is(err, vk.ErrDeviceLost) {
		return w.end(err)
	}
	return frame.AsTooLarge(err)
}

// Compact frees all buffers, puts every instance to rest, and builds a tree whose pool is
// no larger than it needs.
func (w *World) Compact(ctx context.Context) error {
	if err := w.Wait(ctx); err != nil {
		return err
	}
	// In place, since the frame points at it too.
	*w.scene = *prepare.NewScene(w.scene.Grid, w.scene.Fill, w.scene.Library.Fresh())
	w.frame.Reset()
	w.pictures.releaseSlicemaps()
	w.queries = query.Pass{}
	w.nextTurn = nil
	w.hasTree = false
	w.restAll()

	r, err := w.idleRecorder(ctx)
	if err != nil {
		return err
	}
	// The host's sizes change as the trimming is recorded, so it must run.
	return w.end(r.RunUntilComplete(context.WithoutCancel(ctx), func() { w.frame.Trim(r) }))
}

// ScrollStep is in voxels.
const ScrollStep = 64

// Changed returns the windows that the last step has changed. They do not overlap.
func (w *World) Changed() []pass.Window { return []pass.Window{w.scene.Window()} }

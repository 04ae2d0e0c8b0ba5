// Package dynamic keeps a tree on the device up to date with instances that change.
//
// A step costs what has changed. The instances are kept in an index, as bodies. Where one comes or
// goes, an edit voxelizes the windows around it again, and grafts them into the tree. A scroll is
// an edit of the slab that comes into view. Without channels and fills, what keeps moving goes into
// an overlay instead (Gaitatzes, Mavridis and Papaioannou, "Two Simple Single-pass GPU methods for
// Multi-channel Surface Voxelization of Dynamic Scenes", section 6).
//
// The files follow a change from the caller to the device:
//
//   - instances.go notes it.
//   - refresh.go applies it to the bodies of bodies.go, with regroup.go, difference.go and scroll.go.
//   - plan.go chooses an edit or a rebuild, and shadows.go finds what to light again.
//   - steps.go keeps the frames in flight, and repair.go mends those that have overflowed.
package dynamic

import (
	"context"
	"errors"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/query"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

// Settings say how a world runs its frames. They are complete.
type Settings struct {
	Frame          frame.Settings
	FramesInFlight int
	Interleave     int // the steps over which what moves is voxelized, from 1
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

	bodies         bodies
	refreshes      int
	restingIsStale bool // the scene's resting group lacks changes that only edits have got

	nextTurn       *plan // of an interleaved refresh that is under way, or nil
	repair         repair
	lastRebuild    int           // the number of the last launch that was one
	lastCollection int           // and of the last that collected garbage
	hasTree        bool          // a frame has been launched since the world was made or compacted
	changed        []pass.Window // since the last step began; they may overlap
	timings        []vk.Timing   // of the last frame that is known to be done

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
	settings.Frame.Editable = true
	w := &World{
		bodies:        newBodies(),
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
	// A recording that has failed still holds buffers that it has replaced, and that an earlier frame may be using.
	for _, slot := range w.slots {
		_ = slot.recorder.Wait() // after an error, there is nothing left to wait for
	}
	for _, slot := range w.slots {
		slot.recorder.Release()
	}
	w.slots = nil
	w.frame.Release()
	w.pictures.release()
}

// Scene returns the scene of the last step, without its instances. The caller must not change it.
func (w *World) Scene() *prepare.Scene { return w.scene }

// WholeScene is [World.Scene] with the resting instances and their caps. After an edit, it takes
// time for each of them.
func (w *World) WholeScene() *prepare.Scene {
	w.updateResting()
	return w.scene
}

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
	w.forgetBodies()

	r, err := w.idleRecorder(ctx)
	if err != nil {
		return err
	}
	// The host's sizes change as the trimming is recorded, so it must run.
	return w.end(r.RunUntilComplete(context.WithoutCancel(ctx), func() { w.frame.Trim(r) }))
}

// forgetBodies has the next refresh place every instance again.
func (w *World) forgetBodies() {
	w.bodies = newBodies()
	for _, e := range w.entries {
		e.body = nil
	}
	for _, e := range w.changes.entries { // those that were removed are among these alone
		e.body = nil
	}
	for i := range w.slots {
		w.slots[i].hasCollected = false
	}
}

// Changed returns the windows in which the last step has changed voxels or their values. They do not overlap.
func (w *World) Changed() []pass.Window { return spatial.Disjoint(w.changed) }

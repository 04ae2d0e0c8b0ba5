package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/query"
	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

// World is a set of instances and a tree on the device that follows them. Change
// the instances, call [World.Step] once a frame, and read the tree in your own
// shaders or through the world's queries.
//
// Only the instances that have changed lately are voxelized again. The first change
// to one that has been at rest costs a full rebuild. With a fill, every change does.
//
// A World is for one goroutine at a time; different worlds may run at once. After an
// error from the device, every call but Close returns that error.
type World struct {
	engine *Engine
	frame  *frame
	roster
	warnings   []string
	unverified string // the warning of the last verification

	flights []flight
	next    int // the flight to record next, which is the oldest
	queries query.Pass
	passes  []PassTime

	renderer  *render.Renderer // nil before the first picture
	slicemaps slicemaps
	launches  int

	pending work // the next share of a refresh that is under way
	redo    work // what an incomplete frame leaves to do, if it has shares
	stepped bool
	tuned   bool
	err     error
}

// flight is a frame that may still be running.
type flight struct {
	*pass.Recorder
	work    work
	running bool
}

// NewWorld returns a world that holds a scene, as [World.SetPose] would put it
// there at [Options.Time]. The scene may be nil if the options give a grid or
// bounds. A world is never cut into tiles, so it must fit the device. Close it.
func (e *Engine) NewWorld(ctx context.Context, sc *scene.Scene, options Options) (*World, error) {
	job, posed, err := newJob(ctx, sc, options)
	if err != nil {
		return nil, err
	}
	cutoff, err := options.cutoff(e.info)
	if err != nil {
		return nil, err
	}
	w := &World{engine: e, frame: newFrame(job.options, job.library, cutoff), roster: newRoster(job), warnings: job.source.Warnings}
	if err := w.SetPose(posed); err != nil {
		return nil, err
	}
	err = e.use(func(kit *pass.Pipelines) (err error) {
		e.worlds.Store(w, true)
		w.flights = make([]flight, cmp.Or(options.FramesInFlight, 2))
		for i := 0; i < len(w.flights) && err == nil; i++ {
			w.flights[i].Recorder, err = kit.NewRecorder(&w.frame.arena)
		}
		return err
	})
	if err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

// Close waits for the device, and frees the world. A second call does nothing.
func (w *World) Close() {
	_ = w.engine.use(func(*pass.Pipelines) error { // a closed engine has closed it
		w.release()
		return nil
	})
}

func (w *World) release() {
	w.engine.worlds.Delete(w)
	for _, f := range w.flights {
		if f.Recorder != nil {
			f.Release()
		}
	}
	w.frame.arena.Release()
	w.renderer.Release()
	w.slicemaps.arena.Release()
	w.flights, w.renderer, w.err = nil, nil, ErrClosed
}

// use runs work on the device. Only cancellations and refusals leave the world usable.
func (w *World) use(ctx context.Context, work func() error) error {
	return w.engine.use(func(*pass.Pipelines) error {
		if err := cmp.Or(w.err, ctx.Err()); err != nil {
			return err
		}
		err := work()
		var refused refusal
		switch {
		case errors.As(err, &refused):
			return refused.error
		case err == nil || errors.Is(err, ctx.Err()):
			return err
		}
		w.err = tooLarge(err)
		return w.err
	})
}

// checkUsable returns the error that has ended the world, if one has.
func (w *World) checkUsable() error {
	return w.engine.use(func(*pass.Pipelines) error { return w.err })
}

// refusal is an error that has left the device alone.
type refusal struct{ error }

func refuse(err error) error {
	if err == nil {
		return nil
	}
	return refusal{err}
}

// Step submits the work that brings the tree up to date, and does not wait for it
// unless [Options.FramesInFlight] are running already. If nothing has changed, it
// submits nothing. A frame that had too little room says so in the tree's header, until
// a later step, [World.Wait] or a query has done it again.
func (w *World) Step(ctx context.Context) error {
	return w.use(ctx, func() error { return w.step(ctx, 0) })
}

// Record is [World.Step] into a VkCommandBuffer that the host is recording, outside
// a render pass. Its later commands see the finished tree. The host must have run
// those of the call [Options.FramesInFlight] before this one, and all before it
// calls anything that waits. Nothing can be redone in time here, so a frame that had
// too little room says so in the tree's header, and a later one has enough.
func (w *World) Record(ctx context.Context, commandBuffer uintptr) error {
	if commandBuffer == 0 {
		return fmt.Errorf("%w: the command buffer is null", ErrOptions)
	}
	return w.use(ctx, func() error { return w.step(ctx, commandBuffer) })
}

func (w *World) step(ctx context.Context, hostCommands uintptr) error {
	if err := w.land(&w.flights[w.next]); err != nil {
		return err
	}
	todo := w.pending
	if todo.shares == 0 || w.redo.shares > 0 {
		var err error
		if todo, err = w.update(ctx, w.frame); err != nil {
			return refuse(err)
		}
	}
	if w.redo.shares > 0 {
		todo = work{base: todo.base || w.redo.base, shares: 1}
	}
	if todo.shares == 0 {
		// An idle step takes its turn too, so that the next ones find out how the last frames went.
		w.flights[w.next].running = hostCommands != 0 // the host counts its calls, not our frames
		w.next = (w.next + 1) % len(w.flights)
		return nil
	}
	return w.launch(todo, hostCommands)
}

func (w *World) launch(todo work, hostCommands uintptr) error {
	w.renderer.Forget()
	w.launches++
	f := &w.flights[w.next]
	f.Idle = hostCommands == 0
	for _, other := range w.flights {
		f.Idle = f.Idle && !other.running
	}
	end := f.Submit
	if hostCommands == 0 {
		f.Begin()
	} else {
		f.BeginIn(hostCommands)
		end = f.End
	}
	w.frame.record(f.Recorder, todo)
	w.frame.flagOverflow(f.Recorder, todo)
	f.work, f.running, w.next, w.stepped = todo, true, (w.next+1)%len(w.flights), true
	if w.redo, w.pending = (work{}), (work{}); todo.share < todo.shares-1 {
		w.pending = work{share: todo.share + 1, shares: todo.shares}
	}
	return end()
}

// land waits for a flight, and notes what it has left to do.
func (w *World) land(f *flight) error {
	if !f.running {
		return nil
	}
	f.running = false
	complete, err := f.Finish()
	if f.work.shares > 0 {
		w.passes = addTimes(nil, f.Timings())
	}
	if !complete {
		w.redo = work{base: w.redo.base || f.work.base, shares: 1}
	}
	f.work = work{}
	return err
}

// Wait returns when the frames that were stepped are done, and the last is whole:
// one that had too little room is redone. The queries wait by themselves.
func (w *World) Wait(ctx context.Context) error {
	return w.use(ctx, func() error { return w.wait(ctx) })
}

func (w *World) wait(ctx context.Context) error {
	if !w.stepped {
		if err := w.step(ctx, 0); err != nil {
			return err
		}
	}
	if err := w.finishFrames(ctx); err != nil {
		return err
	}
	return w.tune(ctx)
}

// finishFrames waits for every frame in flight, and redoes the last until it is whole.
func (w *World) finishFrames(ctx context.Context) error {
	for {
		for i := range w.flights {
			if err := w.land(&w.flights[(w.next+i)%len(w.flights)]); err != nil {
				return err
			}
		}
		if w.redo.shares == 0 {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := w.launch(w.redo, 0); err != nil {
			return err
		}
	}
}

// tune searches for the cutoff once. After a cancellation, the next wait starts again.
func (w *World) tune(ctx context.Context) error {
	if w.tuned || !w.frame.wantsTuning() {
		return nil
	}
	err := w.frame.tuneCutoff(func() error {
		w.redo = work{base: true, shares: 1}
		return w.finishFrames(ctx)
	})
	w.tuned = err == nil
	return err
}

// settled runs work when no frame is in flight, with an idle recorder.
func (w *World) settled(ctx context.Context, work func(*pass.Recorder) error) error {
	return w.use(ctx, func() error {
		if err := w.wait(ctx); err != nil {
			return err
		}
		r := w.flights[w.next].Recorder
		r.Idle = true
		return work(r)
	})
}

// Rebuild has the next step voxelize every instance again.
func (w *World) Rebuild() { w.rebuild = true }

// Compact steps, and frees what the world has needed at some time and needs no
// more. Every instance then counts as at rest, and the pool of nodes is as small as
// the tree. Materials are numbered afresh.
func (w *World) Compact(ctx context.Context) error {
	return w.settled(ctx, func(*pass.Recorder) error {
		old := w.frame
		old.arena.Release()
		w.slicemaps.arena.Release()
		w.slicemaps = slicemaps{}
		*old = *newFrame(old.options, old.library.Emptied(), old.settings.Cutoff)
		w.queries, w.pending, w.stepped = query.Pass{}, work{}, false
		w.settleAll(old.library)
		if err := w.wait(ctx); err != nil {
			return err
		}
		r := w.flights[w.next].Recorder
		return r.RunUntilComplete(context.WithoutCancel(ctx), func() { old.occupancy().Trim(r) })
	})
}

// Passes returns the device's times for the last frame that is known to be done.
func (w *World) Passes() []PassTime { return w.passes }

// Buffers are a world's results on the device. docs/embedding.md gives their layout.
type Buffers struct {
	Tree *vk.Buffer // which voxels are set

	// Surface is the tree whose voxels have channels: Tree itself, unless that is
	// filled. The others are nil without channels.
	Surface *vk.Buffer
	Links   *vk.Buffer // at the address of each of its bricks, the first row
	Values  *vk.Buffer // the rows
	Levels  *vk.Buffer // at each address, a row and a count, with [Options.Levels]

	RowWords int // a row is the layout's channels, and may have more words after them
}

// Buffers returns those of the last step. The next step, or wait, may replace them.
func (w *World) Buffers() Buffers {
	f := w.frame
	return Buffers{
		Tree: f.occupancy().Pool, Surface: f.surface.Pool,
		Links: f.channels.Links, Values: f.channels.Values, Levels: f.channels.Levels, RowWords: f.library.Stored.RowBytes() / 4,
	}
}

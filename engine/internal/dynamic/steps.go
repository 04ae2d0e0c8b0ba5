package dynamic

import (
	"context"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
)

// frameSlot is the commands of one frame in flight.
type frameSlot struct {
	recorder *pass.Recorder
	running  bool
	work     *frame.Work // nil if the step had none
}

// Step submits the next frame, if there is anything to do. It first waits for the oldest
// frame in flight, if that is still running.
func (w *World) Step(ctx context.Context) error { return w.step(ctx, ownCommands) }

// Record is [World.Step] into hostCommands, a VkCommandBuffer that the host is recording.
func (w *World) Record(ctx context.Context, hostCommands uintptr) error {
	return w.step(ctx, hostCommands)
}

// ownCommands stands in place of the host's command buffer.
const ownCommands uintptr = 0

func (w *World) step(ctx context.Context, hostCommands uintptr) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	slot := &w.slots[w.nextSlot]
	if err := w.waitFrame(slot); err != nil {
		return err
	}
	work, err := w.nextWork(ctx)
	if err != nil {
		return err
	}
	if work != nil {
		return w.launch(*work, hostCommands)
	}

	// An idle step takes a slot too, so that the next steps find out how the last frames
	// went. The host's commands of this call may read the tree, and so count as running.
	slot.running = hostCommands != ownCommands
	w.advanceSlot()
	return nil
}

func (w *World) advanceSlot() { w.nextSlot = (w.nextSlot + 1) % len(w.slots) }

// nextWork returns nil if the tree is up to date.
func (w *World) nextWork(ctx context.Context) (*frame.Work, error) {
	if w.redo == nil && w.nextTurn != nil {
		return w.nextTurn, nil // changes wait for the next refresh
	}
	planned, err := w.planRefresh(ctx)
	if err != nil {
		return nil, err
	}
	if w.redo == nil {
		return planned, nil
	}
	// A redo is never interleaved, and takes the new changes along.
	return &frame.Work{Base: w.redo.Base || (planned != nil && planned.Base), Turns: 1}, nil
}

// launch records work in the next slot, which must be idle, and submits it unless it is
// in the host's commands.
func (w *World) launch(work frame.Work, hostCommands uintptr) error {
	slot := &w.slots[w.nextSlot]
	r := slot.recorder
	before := w.pipelines.Device.Traffic()
	isRunning := func(s frameSlot) bool { return s.running }
	r.Idle = hostCommands == ownCommands && !slices.ContainsFunc(w.slots, isRunning)
	if hostCommands == ownCommands {
		r.Begin()
	} else {
		r.BeginIn(hostCommands)
	}
	w.frame.Record(r, work)
	w.frame.FlagOverflow(r, work)

	slot.running = true
	slot.work = &work
	w.advanceSlot()
	w.launches++
	w.hasTree = true
	w.pictures.renderer.ResetFilm()
	w.redo = nil
	w.nextTurn = nil
	if !work.IsLastTurn() {
		w.nextTurn = &frame.Work{Turn: work.Turn + 1, Turns: work.Turns}
	}

	finish := r.End
	if hostCommands == ownCommands {
		finish = r.Submit
	}
	err := finish()
	w.submissions = w.pipelines.Device.Traffic().Submissions - before.Submissions
	return w.end(err)
}

// waitFrame waits for the frame in a slot, and notes a redo if it has overflowed.
func (w *World) waitFrame(slot *frameSlot) error {
	if !slot.running {
		return nil
	}
	work := slot.work
	slot.running = false
	slot.work = nil
	complete, err := slot.recorder.Finish()
	if err != nil {
		return w.end(err)
	}
	if work == nil {
		return nil
	}
	w.timings = frame.AddTimings(nil, slot.recorder.Timings())
	if !complete {
		baseIsDue := w.redo != nil && w.redo.Base
		w.redo = &frame.Work{Base: work.Base || baseIsDue, Turns: 1}
	}
	return nil
}

// Wait returns when no frame is in flight, and the last one is whole. A world that has
// no tree yet steps first.
func (w *World) Wait(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if !w.hasTree {
		if err := w.Step(ctx); err != nil {
			return err
		}
	}
	if err := w.finishFrames(ctx); err != nil {
		return err
	}
	return w.frame.TuneCutoff(func() error {
		w.redo = new(frame.Rebuild())
		return w.finishFrames(ctx)
	})
}

// finishFrames waits for every frame in flight, and redoes the last until it is whole.
func (w *World) finishFrames(ctx context.Context) error {
	for {
		for i := range w.slots {
			oldestFirst := (w.nextSlot + i) % len(w.slots)
			if err := w.waitFrame(&w.slots[oldestFirst]); err != nil {
				return err
			}
		}
		if w.redo == nil {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := w.launch(*w.redo, ownCommands); err != nil {
			return err
		}
	}
}

// idleRecorder waits, and returns a recorder for work on the finished tree.
func (w *World) idleRecorder(ctx context.Context) (*pass.Recorder, error) {
	if err := w.Wait(ctx); err != nil {
		return nil, err
	}
	r := w.slots[w.nextSlot].recorder
	r.Idle = true
	return r, nil
}

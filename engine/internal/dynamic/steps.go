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
	plan     *plan // of the frame that is running; nil if the step had none
	launch   int   // that frame's number

	// hasCollected says that the commands have recorded a collection. Each slot does so in its first
	// edit, so that no later frame has to compile or allocate for one.
	hasCollected bool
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
	next, err := w.nextPlan(ctx)
	if err != nil {
		return err
	}
	w.changed = nil
	if next != nil {
		return w.launch(*next, hostCommands)
	}

	// An idle step takes a slot too, so that the next steps find out how the last frames
	// went. The host's commands of this call may read the tree, and so count as running.
	slot.running = hostCommands != ownCommands
	w.advanceSlot()
	return nil
}

func (w *World) advanceSlot() { w.nextSlot = (w.nextSlot + 1) % len(w.slots) }

// nextPlan returns nil if the tree is up to date.
func (w *World) nextPlan(ctx context.Context) (*plan, error) {
	if !w.repair.isDue && w.nextTurn != nil {
		return w.nextTurn, nil // changes wait for the next refresh
	}
	if !w.repair.isDue && !w.needsRefresh() {
		return nil, nil
	}
	var d due
	if w.needsRefresh() { // a repair takes the new changes along
		var err error
		d, err = w.refresh(ctx)
		if err != nil {
			return nil, err
		}
	}
	return new(w.planFor(w.withRepair(d))), nil
}

// launch records p in the next slot, which must be idle, and submits it unless it is
// in the host's commands.
func (w *World) launch(p plan, hostCommands uintptr) error {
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
	if p.Edit != nil {
		p.Edit.Collects = !slot.hasCollected
	}
	collected := w.frame.Record(r, p.Work)
	w.frame.FlagOverflow(r, p.Work)
	w.noteLaunch(slot, &p, collected)

	finish := r.End
	if hostCommands == ownCommands {
		finish = r.Submit
	}
	err := finish()
	w.submissions = w.pipelines.Device.Traffic().Submissions - before.Submissions
	return w.end(err)
}

// noteLaunch notes that slot is about to run p.
func (w *World) noteLaunch(slot *frameSlot, p *plan, collects bool) {
	w.launches++
	slot.running = true
	slot.plan = p
	slot.launch = w.launches
	w.advanceSlot()
	if collects {
		slot.hasCollected = true
		w.lastCollection = w.launches
	}
	if p.Base {
		w.lastRebuild = w.launches
	}

	w.hasTree = true
	w.changed = p.appendChanged(w.changed, w.bodies.whole())
	w.pictures.renderer.ResetFilm()
	w.repair = repair{}
	w.nextTurn = nil
	if !p.IsLastTurn() {
		w.nextTurn = new(*p)
		w.nextTurn.Turn++
	}
}

// waitFrame waits for the frame in a slot, and notes a repair if it has overflowed.
func (w *World) waitFrame(slot *frameSlot) error {
	if !slot.running {
		return nil
	}
	slot.running = false
	defer func() { slot.plan = nil }()
	complete, err := slot.recorder.Finish()
	if err != nil {
		return w.end(err)
	}
	if slot.plan == nil {
		return nil
	}
	w.timings = frame.AddTimings(nil, slot.recorder.Timings())
	if !complete {
		w.noteOverflow(slot)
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
		w.repair = repair{isDue: true, rebuild: true}
		return w.finishFrames(ctx)
	})
}

// finishFrames waits for every frame in flight, and repairs the tree until it is whole.
func (w *World) finishFrames(ctx context.Context) error {
	for {
		for i := range w.slots {
			oldestFirst := (w.nextSlot + i) % len(w.slots)
			if err := w.waitFrame(&w.slots[oldestFirst]); err != nil {
				return err
			}
		}
		if !w.repair.isDue {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := w.launch(w.planFor(w.withRepair(due{})), ownCommands); err != nil {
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

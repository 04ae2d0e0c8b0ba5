package main

// The frames of bench --edit.

import (
	"context"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
)

const (
	// moverCount is how many props move in every frame, if the scene has so many.
	moverCount = 8

	// restFrames is how many frames must pass before a prop that has changed counts as resting.
	// It is more than idleRefreshes, for which a world keeps a prop in its overlay.
	restFrames = 16

	// moveVoxels is how far a prop moves. It is no whole number, so the prop's voxels change shape.
	moveVoxels = 2.5
)

// editKind is a kind of frame, by its name in the JSON.
type editKind string

const (
	scrollFrame  editKind = "scroll"
	moveFrame    editKind = "move_resting"
	removeFrame  editKind = "remove_resting"
	moversFrame  editKind = "move_same"
	rebuildFrame editKind = "rebuild"
)

// editSeries is the timed frames of one kind.
type editSeries struct {
	kind    editKind
	props   int    // how many a frame changes
	leftOut string // why the scene cannot have such frames, or ""
	frames  []timedFrame

	// run times one frame, and leaves the instances and the grid as it found them.
	run func(context.Context) (timedFrame, error)
}

// editor makes each kind of frame in one world.
type editor struct {
	world *engine.World
	axis  int // the grid's longest, along which props move and the grid scrolls

	movers  []*prop
	resting []*prop // in the order of their next turns

	steps    int  // how many frames there have been, timed or not
	verifies bool // each timed frame is compared with the reference
}

func newEditor(world *engine.World, props []*prop) *editor {
	dims := world.Grid().Dims
	e := &editor{world: world, axis: slices.Index(dims[:], slices.Max(dims[:]))}
	e.movers = props[:min(moverCount, len(props))]
	e.resting = props[len(e.movers):]
	if len(e.resting) == 0 {
		e.resting = props
	}
	return e
}

// measureEdits does one run of --edit on world, which has not stepped yet.
func (b *benchmark) measureEdits(
	ctx context.Context, eng *engine.Engine, world *engine.World, options engine.Options,
) (benchRun, error) {
	posed, err := b.scene.Pose(options.Animation, options.Time)
	if err != nil {
		return benchRun{}, err
	}
	props, err := addProps(world, posed)
	if err != nil {
		return benchRun{}, err
	}
	all, err := newEditor(world, props).runRounds(ctx, b.frames, options.Verify)
	if err != nil {
		return benchRun{}, err
	}
	isRebuild := func(series *editSeries) bool { return series.kind == rebuildFrame }
	rebuilds := all[slices.IndexFunc(all, isRebuild)].frames
	run, err := describeRun(ctx, eng, world, options, rebuilds)
	if err != nil {
		return benchRun{}, err
	}
	for _, series := range all {
		run.Edits = append(run.Edits, newEditResult(series, run.FrameMS))
	}
	return run, nil
}

// series returns the kinds of frame in the order of a round. The rebuild is last, so that
// the world's report describes it.
func (e *editor) series() []*editSeries {
	var noProps, noScroll string
	if len(e.movers) == 0 {
		noProps = "the grid holds fewer than two instances, so there is no prop"
	}
	if e.world.Grid().Dims[e.axis] <= engine.ScrollStep {
		noScroll = fmt.Sprintf("a step of %d voxels would keep nothing of so short a grid", engine.ScrollStep)
	}
	return []*editSeries{
		{kind: scrollFrame, leftOut: noScroll, run: e.scroll},
		{kind: moveFrame, props: 1, leftOut: noProps, run: e.moveResting},
		{kind: removeFrame, props: 1, leftOut: noProps, run: e.removeResting},
		{kind: moversFrame, props: len(e.movers), leftOut: noProps, run: e.moveSame},
		{kind: rebuildFrame, run: e.rebuild},
	}
}

// runRounds times one frame of each kind in each of so many rounds, after a warm-up. Taking
// turns lets a change in the machine's speed affect all kinds alike.
func (e *editor) runRounds(ctx context.Context, rounds int, verify bool) ([]*editSeries, error) {
	err := e.world.Wait(ctx) // the first build
	if err != nil {
		return nil, err
	}
	all := e.series()
	for round := -warmUpFrames; round < rounds; round++ {
		e.verifies = verify && round == rounds-1
		for _, series := range all {
			if series.leftOut != "" {
				continue
			}
			frame, err := series.run(ctx)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", editLabels[series.kind], err)
			}
			if round >= 0 {
				series.frames = append(series.frames, frame)
			}
		}
	}
	return all, nil
}

// untimed runs a frame that prepares for a timed one, or undoes it.
func (e *editor) untimed(ctx context.Context, change func() error) error {
	e.steps++
	_, err := timeFrame(ctx, e.world, change)
	return err
}

func (e *editor) timed(ctx context.Context, change func() error) (timedFrame, error) {
	e.steps++
	frame, err := timeFrame(ctx, e.world, change)
	if err != nil {
		return timedFrame{}, err
	}
	if e.verifies {
		// Reading the voxels back is what compares them with the reference.
		_, err = e.world.Volume(ctx)
	}
	return frame, err
}

// along returns the offset of so many voxels along the grid's longest axis.
func (e *editor) along(voxels float64) (offset geom.Vec3) {
	offset[e.axis] = voxels * e.world.Grid().VoxelSize
	return offset
}

// moving returns the change that puts props so many voxels from their places in the scene.
func (e *editor) moving(voxels float64, props ...*prop) func() error {
	offset := e.along(voxels)
	return func() error {
		for _, p := range props {
			p.changedAt = e.steps
			if err := p.move(e.world, offset); err != nil {
				return err
			}
		}
		return nil
	}
}

func (e *editor) askForRebuild() error {
	e.world.Rebuild()
	return nil
}

// nextResting returns the prop whose turn it is. In a scene of few props that may have
// changed lately, and then rebuilds pass the time until it rests.
func (e *editor) nextResting(ctx context.Context) (*prop, error) {
	p := e.resting[0]
	e.resting = append(e.resting[1:], p)
	for p.changedAt > 0 && e.steps-p.changedAt < restFrames {
		if err := e.untimed(ctx, e.askForRebuild); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// scroll times the way back, on which a part of the scene comes into view. On the way out
// there may be only empty space to voxelize.
func (e *editor) scroll(ctx context.Context) (timedFrame, error) {
	home := e.world.Grid()
	away := home
	away.Origin = home.Origin.Add(e.along(engine.ScrollStep))
	err := e.untimed(ctx, func() error { return e.world.SetGrid(away) })
	if err != nil {
		return timedFrame{}, err
	}
	return e.timed(ctx, func() error { return e.world.SetGrid(home) })
}

func (e *editor) moveResting(ctx context.Context) (timedFrame, error) {
	p, err := e.nextResting(ctx)
	if err != nil {
		return timedFrame{}, err
	}
	frame, err := e.timed(ctx, e.moving(moveVoxels, p))
	if err != nil {
		return timedFrame{}, err
	}
	return frame, e.putBack(ctx, p)
}

func (e *editor) removeResting(ctx context.Context) (timedFrame, error) {
	p, err := e.nextResting(ctx)
	if err != nil {
		return timedFrame{}, err
	}
	frame, err := e.timed(ctx, func() error { return e.world.Remove(p.id) })
	if err != nil {
		return timedFrame{}, err
	}
	addAgain := func() (err error) {
		p.changedAt = e.steps
		p.id, err = e.world.Add(p.instance)
		return err
	}
	return frame, e.untimed(ctx, addAgain)
}

// moveSame times the last of four frames that move the same props to and fro. The first
// three let the world learn that they keep moving.
func (e *editor) moveSame(ctx context.Context) (timedFrame, error) {
	for _, voxels := range []float64{moveVoxels, 0, moveVoxels} {
		if err := e.untimed(ctx, e.moving(voxels, e.movers...)); err != nil {
			return timedFrame{}, err
		}
	}
	frame, err := e.timed(ctx, e.moving(0, e.movers...))
	if err != nil {
		return timedFrame{}, err
	}
	return frame, e.putBack(ctx, e.movers...)
}

// putBack replaces props by new instances in their places in the scene. Moving them back would
// make the world take them for props that keep moving, and the next frames would pay for that.
func (e *editor) putBack(ctx context.Context, props ...*prop) error {
	return e.untimed(ctx, func() (err error) {
		for _, p := range props {
			if err := e.world.Remove(p.id); err != nil {
				return err
			}
			p.changedAt = e.steps
			p.id, err = e.world.Add(p.instance)
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// rebuild times the second of two, since the first after an edit also uploads the instances.
func (e *editor) rebuild(ctx context.Context) (timedFrame, error) {
	if err := e.untimed(ctx, e.askForRebuild); err != nil {
		return timedFrame{}, err
	}
	return e.timed(ctx, e.askForRebuild)
}

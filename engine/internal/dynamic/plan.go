package dynamic

import (
	"context"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// idleRefreshes is how many refreshes a mover must stand still before it may rest again.
const idleRefreshes = 64

// planRefresh hands what has changed to the scene and the frame, and returns the work that
// this makes, or nil for none. If it fails, the changes stay for the next call.
func (w *World) planRefresh(ctx context.Context) (*frame.Work, error) {
	if w.changes == (changes{}) {
		return nil, nil
	}
	if w.scene.Fill != prepare.NoFill && w.changes.moving {
		w.restAll() // what is inside depends on every instance
	}
	w.restIdleMovers()

	restingIsStale, err := w.scene.Update(ctx, w.nextChange())
	if err != nil {
		return nil, err
	}
	w.frame.SetMoving(w.scene.Moving)
	if w.changes.resting {
		w.frame.SetResting(w.scene.Resting, w.scene.CapGroupOf(w.scene.CapTriangles()))
	} else if restingIsStale {
		w.frame.RefreshMaterials()
	}

	work := frame.Work{Base: w.changes.resting || w.changes.rebuild || restingIsStale, Turns: 1}
	if !work.Base && len(w.scene.Moving.Placed) > 0 {
		work.Turns = w.settings.Interleave
	}
	w.started = true
	w.changes = changes{}
	return &work, nil
}

// nextChange returns what the scene is to hold after the table's changes.
func (t *InstanceTable) nextChange() prepare.Change {
	change := prepare.Change{
		Grid:        t.grid,
		Lights:      slices.Concat(t.poseLights, t.extraLights),
		KeepResting: !t.changes.resting,
		KeepMoving:  !t.changes.resting && !t.changes.moving,
	}
	if !change.KeepResting {
		resting := slices.DeleteFunc(t.sortedEntries(), func(e *entry) bool { return e.moves })
		change.Resting = instancesOf(resting)
	}
	if !change.KeepMoving {
		change.Moving = instancesOf(t.movers)
	}
	return change
}

func instancesOf(entries []*entry) []pose.Instance {
	instances := make([]pose.Instance, len(entries))
	for i, e := range entries {
		instances[i] = e.Instance
	}
	return instances
}

// restAll puts every instance into the resting group.
func (t *InstanceTable) restAll() {
	for _, e := range t.movers {
		e.moves = false
	}
	t.movers = nil
	t.changes.resting = true
}

// restIdleMovers puts the movers that stand still back into the resting group. That takes
// a rebuild, so it waits until one is due anyway, or until they have cost as much.
func (w *World) restIdleMovers() {
	isIdle := func(e *entry) bool { return e.idle > idleRefreshes }
	var triangles, idleTriangles int
	for _, e := range w.movers {
		e.idle++
		triangles += len(e.Mesh.Triangles)
		if isIdle(e) {
			idleTriangles += len(e.Mesh.Triangles)
		}
	}
	if idleTriangles == 0 {
		return
	}

	// Work is counted in fragments.
	moving := w.scene.Moving.Workload
	w.idleWork += moving.Cubes(volume.BrickSize) * float64(idleTriangles) / float64(triangles)
	rebuildWork := w.scene.Resting.Workload.Plus(moving).Cubes(volume.BrickSize)
	if !w.changes.resting && w.idleWork < rebuildWork {
		return
	}
	for _, e := range w.movers {
		e.moves = !isIdle(e)
	}
	w.movers = slices.DeleteFunc(w.movers, isIdle)
	w.idleWork = 0
	w.changes.resting = true
}

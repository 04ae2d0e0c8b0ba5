package dynamic

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
)

// An overlay voxelizes an instance without its surroundings, but does so in every refresh. So an
// instance moves there after movingChanges, each within movingRefreshes of the last. It rests again
// once it has not changed for idleRefreshes.
const (
	movingChanges   = 3
	movingRefreshes = 2
	idleRefreshes   = 4
)

// recentRefreshes is for how long an instance that has changed counts as one that moves, for
// [Settings.Interleave]. A change to any other shows at once.
const recentRefreshes = 64

// update is what one refresh does to the bodies. It is worked out before anything changes.
type update struct {
	position
	scroll pass.Offset // since the last refresh
	regrid bool        // the grid is a new one, and so are all bodies

	dropped, added []*body
	views          []viewChange // of those and of others
}

// viewChange gives a body another view, or none.
type viewChange struct {
	body *body
	view *view
}

// onlyView returns the view of a body that is dropped or added: the one that it loses, or gets.
func (c viewChange) onlyView() *view { return cmp.Or(c.body.view, c.view) }

// needsRefresh reports whether the table differs from the bodies.
func (w *World) needsRefresh() bool {
	return !w.hasTree || w.grid != w.scene.Grid || len(w.changes.entries) > 0 || w.changes.lights || w.changes.rebuild
}

// refresh brings the bodies up to date with the table, and returns what that leaves the device to
// do. If it fails, the changes stay for the next call.
func (w *World) refresh(ctx context.Context) (due, error) {
	u, err := w.planUpdate()
	if err != nil {
		return due{}, err
	}
	rowsAreStale, err := w.updateLibrary(ctx, u.views)
	if err != nil {
		return due{}, err
	}

	d := w.dueAfter(u)
	w.apply(u)
	if rowsAreStale {
		d.rebuild = true
		w.restingIsStale = true // the resting group must upload its materials again
	}
	if d.scrolls() && !d.rebuild {
		d.changed = w.appendScrolled(d.changed, u.scroll)
	}
	return d, nil
}

func (w *World) planUpdate() (u update, err error) {
	u.position, u.regrid = w.nextPosition()
	if u.regrid {
		for _, e := range slices.SortedFunc(maps.Values(w.entries), byID) {
			w.markChanged(e)
			w.scene.Library.NumberMaterial(e.Mesh)
		}
	} else {
		u.scroll = u.offset.Minus(w.bodies.offset)
	}

	u.dropped, u.added, err = w.regroup(w.changes.entries, u.anchor)
	if err != nil {
		return update{}, err
	}
	if w.frame.HasOverlay() {
		w.chooseMovers(&u)
	}

	for _, b := range u.dropped {
		u.views = append(u.views, viewChange{body: b})
	}
	for _, b := range slices.Concat(u.added, w.bodiesAtEdges(u)) {
		if err := w.planView(&u, b); err != nil {
			return update{}, err
		}
	}
	return u, nil
}

// chooseMovers says which of the added bodies move, and replaces idle movers by bodies that rest.
// Where there is an overlay there is no fill, so each body has one member.
func (w *World) chooseMovers(u *update) {
	now := w.refreshes + 1
	for _, b := range u.added {
		e := b.members[0].entry
		hasMoved := e.body != nil && e.body.moves
		b.moves = !u.regrid && (hasMoved || e.streakAt(now) >= movingChanges)
	}
	for b := range w.bodies.movers {
		e := b.members[0].entry
		if !e.changed && now-e.changedAt > idleRefreshes {
			u.dropped = append(u.dropped, b)
			u.added = append(u.added, &body{members: b.members, reach: b.reach})
		}
	}
}

// streakAt returns how many changes of e have closely followed each other, with one in the given refresh.
func (e *entry) streakAt(refresh int) int {
	if e.changedAt > 0 && refresh-e.changedAt <= movingRefreshes {
		return e.streak + 1
	}
	return 1
}

// planView notes the view that b is to have, unless it has it already.
func (w *World) planView(u *update, b *body) error {
	if !spatial.Meets(b.reach, u.onAnchor(u.whole())) {
		if b.view != nil {
			u.views = append(u.views, viewChange{body: b})
		}
		return nil
	}
	if b.view != nil && b.view.shifted(u.position).FitsDevice(u.anchor.Dims) {
		return nil
	}
	v, err := newView(b, u.position, w.scene)
	if err != nil {
		return err
	}
	u.views = append(u.views, viewChange{body: b, view: v})
	return nil
}

// updateLibrary has the library meet the needs of the bodies in the grid, once views are changed.
// It reports whether the rows of the other bodies are then out of date. If it fails, nothing changes.
func (w *World) updateLibrary(ctx context.Context, views []viewChange) (rowsAreStale bool, err error) {
	var gained, lost []channel.Needs
	for _, c := range views {
		if c.view != nil {
			gained = append(gained, c.view.needs)
		}
		if c.body.view != nil {
			lost = append(lost, c.body.view.needs)
		}
	}

	// The gained come first, so that an instance which only moves leaves the tally's version alone.
	tally := &w.bodies.needs
	version := tally.Version
	forEach(gained, tally.Add)
	forEach(lost, tally.Remove)
	if tally.Version == version {
		return false, nil
	}
	ofAll := tally.Sum()
	forEach(gained, tally.Remove)
	ofKept := tally.Sum()
	rowsAreStale, err = w.scene.Library.Update(ctx, ofKept, ofAll)
	if err != nil {
		forEach(lost, tally.Add) // which puts the tally back as it was
		return false, err
	}
	forEach(gained, tally.Add)
	return rowsAreStale, nil
}

func forEach(needs []channel.Needs, do func(channel.Needs)) {
	for _, n := range needs {
		do(n)
	}
}

// dueAfter returns what u leaves the device to do, except for the windows of a scroll. The bodies
// must still be as they were before u.
func (w *World) dueAfter(u update) due {
	d := due{
		rebuild:    u.regrid || w.changes.rebuild,
		scroll:     u.scroll,
		relightAll: w.changes.lights,
		atOnce:     slices.ContainsFunc(w.changes.entries, w.hasRested),
	}
	if d.rebuild {
		return d
	}
	isReplaced := map[*body]bool{}
	for _, b := range slices.Concat(u.dropped, u.added) {
		isReplaced[b] = true
	}
	regrouped := newDifference()
	for _, c := range u.views {
		b := c.body
		isRefitted := b.view != nil && c.view != nil
		comesOrGoes := isReplaced[b] && c.onlyView() != nil
		switch {
		case !isRefitted && !comesOrGoes:
			// A body that only enters or leaves the grid changes nothing in the part that is kept.
		case b.moves:
			d.moved = u.appendWindow(d.moved, b.reach)
		case comesOrGoes && b.hasUnchangedRim() && !c.onlyView().Clipped:
			regrouped.add(c, u.position)
		default:
			d.changed = u.appendWindow(d.changed, b.reach)
			if c.view != nil {
				d.leastWork += c.view.work
			}
		}
	}
	for _, box := range regrouped.boxes() {
		d.changed = u.appendWindow(d.changed, pose.ShiftedBox(box, u.offset))
	}
	return d
}

// hasRested reports whether e is in the tree, and has not changed for long.
func (w *World) hasRested(e *entry) bool {
	return e.body != nil && (e.changedAt == 0 || w.refreshes-e.changedAt > recentRefreshes)
}

// apply makes u the state of the bodies, and clears the table's changes.
func (w *World) apply(u update) {
	w.refreshes++
	w.bodies.position = u.position
	w.scene.Grid = w.grid
	w.scene.Lights = slices.Concat(w.poseLights, w.extraLights)
	w.restingIsStale = w.restingIsStale || u.regrid || u.scroll != pass.Offset{}
	for _, c := range u.views {
		w.bodies.setView(c.body, c.view)
		w.restingIsStale = w.restingIsStale || !c.body.moves
	}
	for _, b := range u.dropped {
		w.bodies.remove(b)
	}
	for _, b := range u.added {
		w.bodies.add(b)
	}
	for _, e := range w.changes.entries {
		e.changed = false
		e.streak = e.streakAt(w.refreshes)
		e.changedAt = w.refreshes
		if u.regrid {
			e.changedAt = 0
		}
	}
	w.changes = changes{}
	w.frame.SetMoving(w.scene.WholeGroup(w.bodies.allMoving()))
}

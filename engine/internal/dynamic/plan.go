package dynamic

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// due is what the device has to do, to catch up with the bodies. Its windows are in the voxels of
// the grid as it is now, and may overlap.
type due struct {
	rebuild bool

	changed    []pass.Window // where resting bodies have come or gone
	leastWork  float64       // of those that have come, in fragments
	scroll     pass.Offset
	relightAll bool
	repairs    bool // an earlier frame has overflowed

	moved  []pass.Window // where bodies of the overlay have come or gone
	atOnce bool          // the work may not be interleaved
}

func (d due) scrolls() bool { return d.scroll != pass.Offset{} }

// editsBase reports whether d has more to do than the overlay.
func (d due) editsBase() bool { return len(d.changed) > 0 || d.relightAll || d.repairs || d.scrolls() }

// plan is the work of one frame, and where that changes voxels.
type plan struct {
	frame.Work
	offset pass.Offset   // of the grid that it is for
	moved  []pass.Window // in the overlay
}

// An edit also voxelizes what surrounds a change, and leaves garbage. So a rebuild is faster if the
// edit would take more than rebuildShare of its work, by an estimate that errs on the high side.
// Below leastRebuildWork, in fragments, neither takes long enough to tell.
const (
	rebuildShare     = 0.8
	leastRebuildWork = 20_000
)

// planFor returns the plan that does d.
func (w *World) planFor(d due) plan {
	p := plan{Work: frame.Work{Turns: 1}, offset: w.bodies.offset, moved: d.moved}
	if d.scrolls() { // the overlay is built again, beside other faces
		for b := range w.bodies.movers {
			p.moved = w.bodies.appendWindow(p.moved, b.reach)
		}
	}
	if !d.rebuild && d.editsBase() {
		p.Edit = w.editFor(d)
		d.rebuild = p.Edit == nil
	}
	if d.rebuild {
		w.updateResting()
		p.Base = true
		return p
	}
	if w.interleaves(d) && (len(d.changed) > 0 || len(w.bodies.movers) > 0) {
		p.Turns = w.settings.Interleave
	}
	return p
}

// interleaves reports whether the work of d may be spread over several steps.
func (w *World) interleaves(d due) bool {
	return w.settings.Interleave > 1 && !d.atOnce && !d.repairs && !d.scrolls() && w.scene.Fill == prepare.NoFill
}

// editFor returns the edit that does d, or nil if a rebuild is the better way, or the only one.
func (w *World) editFor(d due) *frame.Edit {
	isCostly := func(work float64) bool {
		return work > rebuildShare*w.bodies.work+leastRebuildWork && !w.interleaves(d)
	}
	changesVoxels := len(d.changed) > 0 || d.scrolls()
	if changesVoxels && !w.frame.CanEdit(d.scrolls()) {
		return nil
	}
	if isCostly(d.leastWork) { // known before the windows' triangles are gathered, which takes time too
		return nil
	}

	windows := spatial.Disjoint(w.aligned(d.changed, w.frame.Granule()))
	keepsNothing := d.scrolls() && slices.Contains(windows, w.bodies.whole())
	if keepsNothing {
		return nil
	}
	e := &frame.Edit{
		Edit:    w.scene.NewEdit(windows, w.bodies.restingIn),
		Scroll:  d.scroll,
		Repairs: d.repairs,
	}
	if isCostly(w.frame.WorkOf(e)) {
		return nil
	}
	if !w.frame.HasRoomFor(e, w.pipelines.Device.Info().Limits.StorageBytes) {
		return nil
	}
	e.Relit = w.relitBy(d, windows)
	return e
}

// aligned returns each of windows grown to whole cubes of the given side, within the grid.
func (w *World) aligned(windows []pass.Window, side int) []pass.Window {
	grown := make([]pass.Window, len(windows))
	for i, window := range windows {
		grown[i], _ = window.Aligned(side).Within(w.bodies.whole())
	}
	return grown
}

// relitBy returns the windows in which rows change by d, if its edit voxelizes those in edited.
func (w *World) relitBy(d due, edited []pass.Window) []pass.Window {
	whole := w.bodies.whole()
	switch {
	case len(w.scene.Layout()) == 0:
		return edited
	case d.relightAll || d.repairs: // a frame that overflowed may have left any shadow or level undone
		return []pass.Window{whole}
	case !w.scene.CastsShadows():
		return edited
	}
	// What has scrolled out of the grid no longer casts a shadow.
	_, lost := slabsOf(whole, d.scroll)
	shadows := shadowsOf(spatial.Disjoint(d.changed, lost), w.scene.Lights, w.scene.Grid)
	return spatial.Disjoint(edited, w.aligned(shadows, volume.BrickSize))
}

// updateResting gives the scene and the frame all resting bodies, if an edit has left them out of date.
func (w *World) updateResting() {
	if !w.restingIsStale {
		return
	}
	w.scene.SetResting(slices.Collect(w.bodies.allResting()))
	w.frame.SetResting(w.scene.Resting, w.scene.CapGroupOf(w.scene.CapTriangles()))
	w.restingIsStale = false
}

// appendChanged appends the windows in which p changes voxels or their values. They may overlap.
func (p *plan) appendChanged(windows []pass.Window, whole pass.Window) []pass.Window {
	switch {
	case !p.IsLastTurn():
		return windows
	case p.Base:
		return append(windows, whole)
	case p.Edit != nil:
		windows = append(windows, p.Edit.Relit...)
	}
	return append(windows, p.moved...)
}

package dynamic

import "github.com/voxkiln/voxkiln/engine/internal/pass"

// repair is what frames that have overflowed leave to do again. A frame that overflows spoils only
// its own windows, so later edits can build on it.
type repair struct {
	isDue   bool
	rebuild bool
	spoilt  []*plan // whose windows are to be voxelized again
}

// noteOverflow notes that the frame in slot has overflowed. The slots that are still running
// have later frames.
func (w *World) noteOverflow(slot *frameSlot) {
	if slot.launch < w.lastRebuild {
		return // nothing of that frame is left
	}
	w.repair.isDue = true
	w.repair.spoilt = append(w.repair.spoilt, slot.plan)
	// A collection copies a row for each voxel, so voxels that got none may have crowded out sound rows.
	// A tree that has overflowed only lacks some children, and is safe to collect.
	editsRows := slot.plan.Edit != nil && len(w.scene.Layout()) > 0
	if slot.plan.Base || (editsRows && w.lastCollection >= slot.launch) {
		w.repair.rebuild = true
	}
}

// withRepair adds the repair to d, if one is due.
func (w *World) withRepair(d due) due {
	if !w.repair.isDue {
		return d
	}
	d.repairs = true
	d.rebuild = d.rebuild || w.repair.rebuild

	// The repair clears the tree's flag, so it must also cover the frames that may yet turn out to
	// have overflowed. It takes the place of an interleaved refresh that is under way.
	spoilt := append(w.repair.spoilt, w.nextTurn)
	for _, slot := range w.slots {
		spoilt = append(spoilt, slot.plan)
	}
	for _, p := range spoilt {
		if p == nil {
			continue
		}
		d.moved = w.appendInGrid(d.moved, p.moved, p.offset)
		if p.Edit != nil {
			d.changed = w.appendInGrid(d.changed, p.Edit.Windows, p.offset)
		}
	}
	return d
}

// appendInGrid appends what the grid has now of windows, which are those of the grid at offset.
func (w *World) appendInGrid(all, windows []pass.Window, offset pass.Offset) []pass.Window {
	for _, window := range windows {
		inGrid, meets := window.Shifted(offset.Minus(w.bodies.offset)).Within(w.bodies.whole())
		if meets {
			all = append(all, inGrid)
		}
	}
	return all
}

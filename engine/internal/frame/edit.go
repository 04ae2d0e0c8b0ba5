package frame

import (
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// ScrollStep is the number of voxels by whose multiples an [Edit] can scroll.
const ScrollStep = tree.ScrollStep

// Edit is a change to the base that an earlier recording has built: its windows are voxelized
// again, and all else is kept. The windows are aligned to [Frame.Granule], and there may be none.
type Edit struct {
	*prepare.Edit

	// Scroll is by how many voxels the grid has moved: see [tree.Pass.BeginEdit].
	Scroll pass.Offset

	// Relit are the windows in which rows change: the edit's own, and those in which shadows may.
	// They start at bricks, and do not overlap.
	Relit []pass.Window

	// Repairs says that the windows include those of all edits that may have overflowed.
	Repairs bool

	// Collects asks for a collection, even if there is little garbage.
	Collects bool
}

// guessVoxels returns how many voxels of the surface to make room for.
func (e *Edit) guessVoxels() int {
	inWindows := 0
	for _, window := range e.Windows {
		inWindows += int(window.Volume())
	}
	return min(pass.Guess(e.Surfaces.Workload.Voxels()), inWindows)
}

// trees returns those that the frame builds.
func (f *Frame) trees() []*tree.Pass {
	var trees []*tree.Pass
	if f.hasSurfaceTree() {
		trees = append(trees, &f.surface)
	}
	if f.fills() {
		trees = append(trees, &f.solid)
	}
	return trees
}

// Granule returns what the windows of an edit must be aligned to, in voxels.
func (f *Frame) Granule() (side int) {
	for _, t := range f.trees() {
		side = max(side, t.Granule())
	}
	return side
}

// CanEdit reports whether the base can be edited at all, with a scroll if scrolls is set.
func (f *Frame) CanEdit(scrolls bool) bool {
	if f.scene.Fill == prepare.Flood { // one gap anywhere may let the outside in
		return false
	}
	if f.scene.Library.Crisp { // a change anywhere may open or close the side of a wall
		return false
	}
	if scrolls && f.settings.Method.Slices() { // the rasterizer's rounding depends on the grid's origin
		return false
	}
	for _, t := range f.trees() {
		if !t.IsEditable() {
			return false
		}
	}
	return true
}

// WorkOf returns about how long e takes, in the time of one fragment.
func (f *Frame) WorkOf(e *Edit) float64 {
	const workAWindow, workASlicedWindow = 100, 50_000
	const shareBelow = 0.25 // a triangle below a window only has its crossings found
	work := e.Surfaces.Workload.Plus(e.Caps.Workload).Cubes(volume.BrickSize)
	work += shareBelow * (e.Surfaces.ColumnWorkload.Plus(e.Caps.ColumnWorkload).Cubes(volume.BrickSize) - work)
	work += float64(workAWindow * len(e.Windows))
	if f.settings.Method.Slices() {
		work += float64(workASlicedWindow * max(len(e.Windows)-1, 0))
	}
	if e.Scroll != (pass.Offset{}) {
		work += float64(f.Tree().ScrolledCells())
	}
	return work
}

// HasRoomFor reports whether e is likely to fit the frame's memory, and the buffers of a device on
// which one holds bufferBytes. Unlike a rebuild, edits need room for garbage.
func (f *Frame) HasRoomFor(e *Edit, bufferBytes int64) bool {
	const (
		bytesATriangle = 256 // with its vertices and their attributes, and room for later ones
		bytesAFragment = 48  // in the lists that it does not share with a rebuild
		bytesARelit    = 24  // in the list of voxels to light, and in the shadows
	)
	workload := e.Surfaces.ColumnWorkload.Plus(e.Caps.ColumnWorkload)
	bytes := int64(bytesATriangle*workload.Triangles + bytesAFragment*pass.Guess(workload.Cubes(volume.BrickSize)))

	// Each buffer that outlives the frame is held twice, during a collection.
	largest := int64(0)
	add := func(items, bytesEach int) {
		largest = max(largest, int64(items*bytesEach))
		bytes += 2 * int64(items*bytesEach)
	}
	rowBytes := f.scene.Library.Stored.RowBytes()
	for _, t := range f.trees() {
		cells := t.RoomForEdit(pass.Guess(workload.Bricks()))
		if e.Scroll != (pass.Offset{}) {
			cells += 4 * t.ScrolledCells()
		}
		add(cells, tree.CellBytes)
		add(cells, tree.CellBytes) // for a table, and the origins
		if t == &f.surface && f.hasChannels() {
			add(cells, tree.CellBytes) // for the shared voxels, and their slots
		}
		if t == &f.surface && f.hasLevels() {
			add(cells, rowBytes+tree.CellBytes)
		}
	}
	if f.hasChannels() {
		rows, fits := f.channels.RoomForEdit(e.guessVoxels())
		if !fits {
			return false
		}
		add(rows, rowBytes)
		if f.scene.Library.Lit() {
			bytes += int64(rows * bytesARelit)
		}
	}
	fitsLimit := f.arena.Limit == 0 || f.arena.Bytes-f.editBytes+bytes <= f.arena.Limit
	return fitsLimit && largest <= bufferBytes
}

// recordEdit records one turn of work's edit, and reports whether it has collected garbage.
func (f *Frame) recordEdit(r *pass.Recorder, work Work) (collected bool) {
	before := f.arena.Bytes
	defer func() { f.editBytes += f.arena.Bytes - before }()

	e := work.Edit
	hasWindows := len(e.Windows) > 0
	if hasWindows && work.Turn == 0 {
		f.windows.Upload(r, e.Windows)
		f.edited.set(e.Surfaces)
		f.editedCaps.set(e.Caps)
	}
	if hasWindows {
		f.findFragments(r, &f.edited, work)
	}
	if !work.IsLastTurn() {
		return false
	}
	// This is decided first, since the room that the edit takes overstates its garbage.
	collectsSurface := f.hasSurfaceTree() && (e.Collects || f.surface.NeedsCollecting() || f.channels.NeedsCollecting())
	collectsSolid := f.fills() && (e.Collects || f.solid.NeedsCollecting())

	if hasWindows && f.hasSurfaceTree() {
		f.editSurface(r, e)
	}
	if hasWindows && f.fills() {
		f.editSolid(r, e)
	}
	f.updateDerivedRows(r, e)
	if !hasWindows {
		return false
	}
	if collectsSurface {
		f.collectSurface(r)
	}
	if collectsSolid {
		f.solid.Collect(r, &f.channels.Spare, f.fill.Tables()...)
	}
	return collectsSurface || collectsSolid
}

func (f *Frame) editSurface(r *pass.Recorder, e *Edit) {
	f.surface.BeginEdit(r, e.Windows, e.Scroll, f.surfaceTreeSource(&f.edited))
	if f.hasChannels() {
		f.channels.RecordEdit(r, f.scene.Library, channel.Source{Group: &f.edited.onDevice, Tree: &f.surface, Voxels: e.guessVoxels()})
	}
	f.surface.Graft(r)
}

// editSolid fills after grafting, since an empty node that a window cuts through may be full.
func (f *Frame) editSolid(r *pass.Recorder, e *Edit) {
	source, crossed := f.solidSources(r, &f.edited, &f.editedCaps)
	f.solid.BeginEdit(r, e.Windows, e.Scroll, source)
	f.solid.Graft(r)

	where := f.surfaceSettings(&f.edited)
	f.fill.Begin(r)
	levels := f.solid.WalkWithin(r, &f.windows, source.Bricks)
	f.crossings.Record(r, where, crossed...)
	f.fill.FillByWinding(r, &f.solid, levels, &f.crossings, where, f.fillRule())
}

// updateDerivedRows brings the lit channels and the levels of detail up to date, in e.Relit.
func (f *Frame) updateDerivedRows(r *pass.Recorder, e *Edit) {
	library := f.scene.Library
	if len(e.Relit) == 0 || (!library.Lit() && !f.hasLevels()) {
		return
	}
	// A window holds about two surfaces across each of its axes.
	voxels := 0
	for _, window := range e.Relit {
		size := window.Size()
		voxels += 2 * (size[0]*size[1] + size[1]*size[2] + size[2]*size[0])
	}
	const voxelsABrick = volume.BrickSize * volume.BrickSize
	bricks := min(voxels/voxelsABrick, f.surface.Cells())

	f.relit.Upload(r, e.Relit)
	changed := f.surface.WalkWithin(r, &f.relit, bricks)
	if library.Lit() {
		f.channels.Relight(r, library, &f.surface, &changed[0], voxels, f.scene.Lights, f.scene.Grid)
	}
	if f.hasLevels() {
		grafted := len(e.Windows) > 0
		scrolled := e.Scroll != pass.Offset{}
		f.channels.UpdateLevels(r, library, &f.surface, changed, grafted, scrolled)
	}
}

// collectSurface frees the garbage of the surface's tree, and of its rows.
func (f *Frame) collectSurface(r *pass.Recorder) {
	if f.hasChannels() {
		f.channels.Collect(r, f.scene.Library, &f.surface)
	} else {
		f.surface.Collect(r, &f.channels.Spare)
	}
}

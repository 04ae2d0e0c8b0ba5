package engine

import (
	"cmp"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/slicing"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// occluderBranchBits are those of the trees that [tree.Lay] makes.
const occluderBranchBits = 2

// frame orders the passes that take triangles on the device to a finished tree, all
// in one submission.
type frame struct {
	arena    pass.Arena
	options  Options
	library  *channel.Library
	grid     volume.Grid
	settings surface.Settings
	lights   []scene.Light

	// What rests goes into the tree's base, and what moves into its overlay.
	resting, moving, caps layer

	surface  tree.Pass // unless there is a fill and no channel
	channels channel.Pass
	targets  slicing.Targets

	solid     tree.Pass
	crossings surface.Crossings
	fill      solid.Pass

	overflow pass.OverflowCheck

	// A tile cannot see shadows or floods, so they come from the whole scene.
	prepass  *prepass // nil unless the frame is a tile
	occluder tree.Pass
}

// layer is instances that are voxelized together.
type layer struct {
	channel.Group
	content
	slicer   slicing.Pass
	uploaded bool
}

type content struct {
	placed       []pose.Placed
	loose        [][3]uint32
	load, column pose.Workload // of the triangles in the window, and of all
	needs        channel.Needs
}

func (l *layer) set(c content) { l.content, l.uploaded = c, false }

func newFrame(o Options, library *channel.Library, cutoff float64) *frame {
	f := &frame{options: o, library: library, arena: pass.Arena{Limit: o.Memory}}
	f.settings = surface.Settings{Thin: o.Surface == Thin || o.Surface == NoSurface && len(o.Channels) == 0, Owners: library.ReadsMaterials(), Cutoff: cutoff}
	f.resting.Pose.Normals, f.moving.Pose.Normals = library.Has(volume.Normal), library.Has(volume.Normal)
	f.channels.Sampled = o.Method.slices()
	if o.Fill == Flood && o.Surface == NoSurface {
		f.settings.Thin = false // which voxels are enclosed must not depend on the channels
	}
	return f
}

func (f *frame) setGrid(grid volume.Grid, window pass.Window) {
	f.grid, f.settings.Dims, f.settings.Window = grid, grid.Dims, window
}

func (f *frame) fills() bool       { return f.options.Fill != NoFill }
func (f *frame) hasChannels() bool { return len(f.library.Layout) > 0 }

// occupancy returns the tree that says which voxels are set.
func (f *frame) occupancy() *tree.Pass {
	if f.fills() {
		return &f.solid
	}
	return &f.surface
}

// work is what one recording does.
type work struct {
	base bool // voxelize what rests

	// The share of the moving triangles to voxelize. After the last, the tree follows.
	share, shares int
}

func (f *frame) record(r *pass.Recorder, w work) {
	r.Mark("start")
	if f.library.ReadsMaterials() {
		moved := f.channels.UploadTextures(r, f.library)
		if moved && f.resting.uploaded {
			f.resting.UploadMaterials(r, f.library)
		}
	}
	if w.base {
		f.voxelize(r, &f.resting, work{shares: 1})
		f.buildBase(r)
	}
	if len(f.moving.placed) == 0 {
		f.surface.DropOverlay(r)
		f.occluder.DropOverlay(r)
		f.finishChannels(r)
		return
	}
	f.voxelize(r, &f.moving, w)
	if w.share < w.shares-1 {
		return
	}
	f.surface.Overlay(r, f.moving.source())
	if f.buildsOccluder() {
		f.occluder.Overlay(r, f.moving.source())
	}
	f.colour(r, &f.moving, &f.resting.Group, &f.moving.Group)
	f.finishChannels(r)
}

// buildsOccluder reports whether shadows need a tree beside the surface's. How a ray that
// grazes a voxel is rounded depends on the nodes, so they always go through the same kind.
func (f *frame) buildsOccluder() bool {
	return f.library.Lit() && f.prepass == nil && f.branchBits() != occluderBranchBits
}

func (f *frame) branchBits() int { return bits.TrailingZeros(uint(cmp.Or(f.options.Branching, 4))) }

// flagOverflow has the headers of the trees say whether the recorded work had room.
func (f *frame) flagOverflow(r *pass.Recorder, w work) {
	var set, reset uint32 = spirv.OverlayIncomplete, 0
	if w.base { // it has written a new header
		set = spirv.BaseIncomplete
	} else if w.shares == 1 { // the whole overlay is new
		reset = spirv.OverlayIncomplete
	}
	f.overflow.Collect(r)
	for _, t := range []*tree.Pass{&f.surface, &f.solid} {
		if t.Pool != nil {
			f.overflow.Flag(r, t.Pool, tree.IncompleteOffset, set, reset)
		}
	}
}

func (f *frame) voxelize(r *pass.Recorder, l *layer, w work) {
	settings := f.settings
	if l == &f.caps {
		settings.Owners = false
	}
	if f.pose(r, l, w, settings.Owners); f.options.Method.slices() {
		f.slice(r, l, w)
	} else {
		if w.share == 0 {
			l.Surface.Reset(r, l.load, settings)
		}
		l.Surface.Record(r, &l.Pose, l.load, settings, w.share, w.shares)
	}
	if w.share < w.shares-1 {
		return
	}
	if f.library.Cuts && settings.Owners && !f.options.Method.slices() {
		f.channels.CutAlpha(r, &l.Group)
	}
	l.Surface.Fragments.Seal(r, r.Pipelines.ItemsAThread())
	l.Surface.Fragments.ReadCount(r)
}

func (f *frame) pose(r *pass.Recorder, l *layer, w work, dressed bool) {
	if !l.uploaded {
		if l.Pose.Upload(r, l.placed, l.loose, f.grid.Dims); dressed {
			l.UploadMaterials(r, f.library)
		}
		l.uploaded = true
	}
	if w.share == 0 {
		l.Pose.Record(r)
		r.Mark("pose")
	}
}

func (l *layer) source() tree.Source {
	return tree.Source{Fragments: &l.Surface.Fragments, Bricks: pass.Guess(l.load.Bricks())}
}

func (f *frame) buildBase(r *pass.Recorder) {
	if !f.fills() || f.hasChannels() {
		f.surface.Build(r, tree.Shape{Dims: f.grid.Dims, BranchBits: f.branchBits()}, f.resting.source())
		f.colour(r, &f.resting, &f.resting.Group)
	}
	if f.buildsOccluder() {
		f.occluder.Build(r, tree.Shape{Dims: f.grid.Dims, BranchBits: occluderBranchBits}, f.resting.source())
	}
	if f.fills() {
		f.buildSolid(r)
	}
}

// colour computes the channels of the bricks that a layer has just added to the tree.
func (f *frame) colour(r *pass.Recorder, added *layer, from ...*channel.Group) {
	if f.hasChannels() {
		f.channels.Record(r, f.library, &f.surface, pass.Guess(added.load.Voxels()), from...)
	}
}

func (f *frame) finishChannels(r *pass.Recorder) {
	if f.library.Lit() {
		occluder := &f.surface
		if f.buildsOccluder() {
			occluder = &f.occluder
		}
		if f.prepass != nil && f.prepass.occluder != nil {
			occluder = &f.occluder
			occluder.Upload(r, f.prepass.occluder)
		}
		f.channels.Light(r, f.library, f.surface.Overlaid(), occluder, f.lights, f.grid)
	}
	if f.options.Levels && f.hasChannels() {
		f.channels.BuildLevels(r, f.library, &f.surface)
	}
}

func (f *frame) fillRule() solid.Rule {
	return solid.Rule{Parity: f.options.Fill == Parity, Flood: f.options.Fill == Flood, KeepSurface: f.options.Surface != NoSurface}
}

func (f *frame) buildSolid(r *pass.Recorder) {
	source, crossed := f.resting.source(), []surface.Source{{Pose: &f.resting.Pose, Workload: f.resting.column}}
	if len(f.caps.loose) > 0 {
		r.Untimed(func() { f.voxelize(r, &f.caps, work{shares: 1}) })
		r.Mark("caps")
		crossed = append(crossed, surface.Source{Pose: &f.caps.Pose, Workload: f.caps.column})
		if f.options.Fill != Flood {
			source.Ghosts, source.Bricks = &f.caps.Surface.Fragments, source.Bricks+f.caps.source().Bricks
		}
	}
	f.solid.Build(r, tree.Shape{Dims: f.grid.Dims, BranchBits: 2, Solid: true}, source)
	levels := f.fill.Begin(r, &f.solid)
	rule := f.fillRule()
	floods := rule.Flood && f.prepass == nil
	if floods {
		f.fill.Flood(r, &f.solid, levels)
	}
	f.crossings.Record(r, f.settings, crossed...)
	f.fill.FillByWinding(r, &f.solid, levels, &f.crossings, f.settings.Window, rule)
	if floods {
		f.fill.Enclose(r, &f.solid)
	}
	if floods && !rule.KeepSurface { // the walls of cavities have just lost voxels
		f.fill.Flood(r, &f.solid, levels)
		f.fill.Enclose(r, &f.solid)
	}
}

// voxels is what a frame has found. The solid is nil without a fill, and the
// surface with a fill but no channels.
type voxels struct{ surface, solid *volume.Volume }

// read copies the last finished frame to the host.
func (f *frame) read() (v voxels, err error) {
	if f.fills() {
		v.solid, err = f.readOccupancy(&f.solid)
	}
	switch {
	case err != nil:
	case f.hasChannels():
		v.surface, err = f.readChannels(f.library.Layout)
	case !f.fills():
		v.surface, err = f.readOccupancy(&f.surface)
	}
	return v, err
}

func (f *frame) readChannels(layout volume.Layout) (*volume.Volume, error) {
	copied, err := f.surface.Read()
	if err != nil {
		return nil, err
	}
	return f.channels.Read(f.library, layout, copied, f.surface.Overlaid(), f.grid)
}

func (f *frame) readOccupancy(t *tree.Pass) (*volume.Volume, error) {
	copied, err := t.Read()
	if err != nil {
		return nil, err
	}
	return copied.Occupancy(f.grid, f.settings.Window)
}

// merged returns the volume that the user gets.
func (v voxels) merged(painter solid.Painter) (*volume.Volume, error) {
	if v.solid == nil || v.surface == nil {
		return cmp.Or(v.solid, v.surface), nil
	}
	return painter.Paint(v.solid, v.surface)
}

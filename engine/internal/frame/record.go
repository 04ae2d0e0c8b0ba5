package frame

import (
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
)

// Work is what one recording does.
type Work struct {
	// Base says to voxelize the resting group again. Otherwise the tree keeps the base that it has.
	Base bool

	// The moving group is voxelized over Turns recordings, of which this is Turn, from 0.
	// The tree changes in the last.
	Turn, Turns int
}

// Rebuild returns the work of building all of the tree in one recording.
func Rebuild() Work { return Work{Base: true, Turns: 1} }

// inOneTurn has all of a group's triangles voxelized at once.
var inOneTurn = Work{Turns: 1}

// IsLastTurn reports whether the tree is up to date after w.
func (w Work) IsLastTurn() bool { return w.Turn == w.Turns-1 }

// Record records work, from the triangles to the tree and its channels. If r then says
// that something overflowed, the tree lacks voxels until the work is recorded again.
func (f *Frame) Record(r *pass.Recorder, work Work) {
	r.Mark("start")
	f.uploadTextures(r)
	if work.Base {
		f.findFragments(r, &f.resting, inOneTurn)
		f.buildBase(r)
	}
	if len(f.moving.Placed) == 0 {
		f.dropOverlay(r)
	} else {
		f.findFragments(r, &f.moving, work)
		if !work.IsLastTurn() {
			return
		}
		f.buildOverlay(r)
	}
	f.light(r)
	if f.settings.Levels && f.hasChannels() {
		f.channels.BuildLevels(r, f.scene.Library, &f.surface)
	}
}

func (f *Frame) uploadTextures(r *pass.Recorder) {
	if !f.scene.Library.ReadsMaterials() {
		return
	}
	moved := f.channels.UploadTextures(r, f.scene.Library)
	if moved && f.resting.uploaded { // the moving group is about to be uploaded anyway
		f.resting.onDevice.UploadMaterials(r, f.scene.Library)
	}
}

// findFragments appends the fragments of one turn's share of a group's triangles.
func (f *Frame) findFragments(r *pass.Recorder, g *group, work Work) {
	f.upload(r, g)
	if work.Turn == 0 {
		g.onDevice.Pose.Record(r)
		r.Mark("pose")
	}
	if f.settings.Method.Slices() {
		f.sliceTriangles(r, g, work)
	} else {
		f.voxelizeTriangles(r, g, work)
	}
	if work.IsLastTurn() {
		fragments := &g.onDevice.Surface.Fragments
		fragments.Seal(r, r.Pipelines.ItemsPerThread())
		fragments.ReadCount(r)
	}
}

// upload puts a group's instances on the device, unless they are there.
func (f *Frame) upload(r *pass.Recorder, g *group) {
	if g.uploaded {
		return
	}
	g.onDevice.Pose.Upload(r, g.Placed, g.Loose, f.scene.Grid.Dims)
	if f.hasMaterials(g) {
		g.onDevice.UploadMaterials(r, f.scene.Library)
	}
	g.uploaded = true
}

// voxelizeTriangles is the exact method.
func (f *Frame) voxelizeTriangles(r *pass.Recorder, g *group, work Work) {
	settings := f.surfaceSettings(g)
	if work.Turn == 0 {
		g.onDevice.Surface.Reset(r, g.Workload, settings)
	}
	g.onDevice.Surface.Record(r, &g.onDevice.Pose, g.Workload, settings, work.Turn, work.Turns)
	if work.IsLastTurn() && f.hasMaterials(g) && f.scene.Library.AlphaCut {
		f.channels.CutAlpha(r, &g.onDevice)
	}
}

// treeSource returns a group's fragments, for a tree to be built from.
func (g *group) treeSource() tree.Source {
	return tree.Source{Fragments: &g.onDevice.Surface.Fragments, Bricks: pass.Guess(g.Workload.Bricks())}
}

func (f *Frame) buildBase(r *pass.Recorder) {
	dims := f.scene.Grid.Dims
	if f.hasSurfaceTree() {
		f.surface.Build(r, tree.Shape{Dims: dims, BranchBits: f.settings.BranchBits}, f.resting.treeSource())
		f.blendChannels(r, &f.resting, &f.resting.onDevice)
	}
	if f.buildsOccluder() {
		f.occluder.Build(r, tree.Shape{Dims: dims, BranchBits: occluderBranchBits}, f.resting.treeSource())
	}
	if f.fills() {
		f.buildSolid(r)
	}
}

func (f *Frame) buildOverlay(r *pass.Recorder) {
	f.surface.Overlay(r, f.moving.treeSource())
	if f.buildsOccluder() {
		f.occluder.Overlay(r, f.moving.treeSource())
	}
	// The overlay's bricks are copies of the base's, so what rests in them counts too.
	f.blendChannels(r, &f.moving, &f.resting.onDevice, &f.moving.onDevice)
}

func (f *Frame) dropOverlay(r *pass.Recorder) {
	f.surface.DropOverlay(r)
	f.occluder.DropOverlay(r)
}

// blendChannels computes the channels of the bricks that added has just given the tree,
// from the fragments of sources.
func (f *Frame) blendChannels(r *pass.Recorder, added *group, sources ...*channel.Group) {
	if f.hasChannels() {
		f.channels.Record(r, f.scene.Library, &f.surface, pass.Guess(added.Workload.Voxels()), sources...)
	}
}

// FlagOverflow has the headers of the trees say whether the work that was just recorded
// had room. It is for a host whose shaders read a tree before the frame can be redone.
func (f *Frame) FlagOverflow(r *pass.Recorder, work Work) {
	var set, reset uint32
	switch {
	case work.Base: // it has written new headers, so there is nothing to reset
		set = spirv.BaseIncomplete
	case work.Turns == 1: // all of the overlay is new
		set = spirv.OverlayIncomplete
		reset = spirv.OverlayIncomplete
	default:
		set = spirv.OverlayIncomplete
	}
	f.overflow.Collect(r)
	for _, t := range []*tree.Pass{&f.surface, &f.solid} {
		if t.Pool != nil {
			f.overflow.Flag(r, t.Pool, tree.IncompleteOffset, set, reset)
		}
	}
}

// Trim records the shrinking of the tree's pool to the base of the last finished frame,
// which must have no overlay.
func (f *Frame) Trim(r *pass.Recorder) { f.Tree().Trim(r) }

package frame

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
)

// Work is what one recording does.
type Work struct {
	// Base says to voxelize the resting group again. Otherwise the tree keeps the base that it has.
	Base bool

	// Edit, unless nil, changes the base. It may not be set together with Base.
	Edit *Edit

	// The triangles of the edit and of the moving group are voxelized over Turns recordings, of
	// which this is Turn, from 0. The tree changes in the last.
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
//
// It reports whether it has collected garbage. That trusts each voxel to have a row, so with channels,
// only a rebuild repairs an overflow in this recording or an earlier one.
func (f *Frame) Record(r *pass.Recorder, work Work) (collected bool) {
	r.Mark("start")
	f.voxelized = nil
	if f.hasChannels() {
		f.channels.CompileAhead(r.Pipelines, f.scene.Library)
	}
	f.uploadTextures(r)
	if work.Base {
		f.findFragments(r, &f.resting, inOneTurn)
		f.buildBase(r)
	}
	if work.Edit != nil {
		collected = f.recordEdit(r, work)
	}

	hasMovers := len(f.moving.Placed) > 0
	if hasMovers {
		f.findFragments(r, &f.moving, work)
	}
	switch {
	case !work.IsLastTurn():
	case hasMovers:
		f.surface.Overlay(r, f.treeSource(&f.moving))
	default:
		f.surface.DropOverlay(r)
	}
	return collected
}

func (f *Frame) uploadTextures(r *pass.Recorder) {
	if !f.scene.Library.ReadsMaterials() {
		return
	}
	moved := f.channels.UploadTextures(r, f.scene.Library)
	if moved { // so the materials are out of date
		f.resting.uploaded = false
		f.moving.uploaded = false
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
		isCaps := g == &f.caps || g == &f.editedCaps
		if len(g.Placed) > 0 && !isCaps {
			f.voxelized = append(f.voxelized, g)
		}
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
	if f.isOfEdit(g) {
		r.Upload(&g.windows, "instances' windows", f.windows.Pick(g.WindowOf))
	}
	g.uploaded = true
}

// PoseResting makes the resting group and its caps ready for pictures and for verifying, if they
// have been set since the last rebuild. If it fails, it can be tried again.
func (f *Frame) PoseResting(ctx context.Context, r *pass.Recorder) error {
	if f.resting.uploaded {
		return nil
	}
	groups := []*group{&f.resting, &f.caps}
	err := r.RunUntilComplete(ctx, func() {
		for _, g := range groups {
			f.upload(r, g)
			g.onDevice.Pose.Record(r)
		}
	})
	if err != nil {
		for _, g := range groups {
			g.uploaded = false
			g.onDevice.Pose.Forget()
		}
	}
	return err
}

// voxelizeTriangles is the exact method.
func (f *Frame) voxelizeTriangles(r *pass.Recorder, g *group, work Work) {
	settings := f.surfaceSettings(g)
	if work.Turn == 0 {
		g.onDevice.Surface.Reset(r, g.Workload, settings)
	}
	g.onDevice.Surface.Record(r, g.surfaceSource(g.Workload), settings, work.Turn, work.Turns)
	if work.IsLastTurn() && f.hasMaterials(g) && f.scene.Library.AlphaCut {
		f.channels.CutAlpha(r, &g.onDevice)
	}
}

// surfaceSource returns a group's triangles, which make the given work.
func (g *group) surfaceSource(workload pose.Workload) surface.Source {
	return surface.Source{Pose: &g.onDevice.Pose, Workload: workload, Windows: g.windows}
}

// treeSource returns a group's fragments, for a tree to be built from.
func (f *Frame) treeSource(g *group) tree.Source {
	return tree.Source{Fragments: &g.onDevice.Surface.Fragments, Bricks: pass.Guess(g.Workload.Bricks()), Window: f.window()}
}

// surfaceTreeSource is [Frame.treeSource] for the tree that has the channels.
func (f *Frame) surfaceTreeSource(g *group) tree.Source {
	source := f.treeSource(g)
	source.FindsShared = f.hasChannels() && !f.channels.Sampled
	return source
}

func (f *Frame) buildBase(r *pass.Recorder) {
	library := f.scene.Library
	if f.hasSurfaceTree() {
		f.surface.Build(r, tree.Shape{Dims: f.scene.Grid.Dims, BranchBits: f.settings.BranchBits}, f.surfaceTreeSource(&f.resting))
	}
	occluder := f.uploadOccluder(r)
	if f.hasChannels() {
		voxels := pass.Guess(f.resting.Workload.Voxels())
		f.channels.Record(r, library, channel.Source{Group: &f.resting.onDevice, Tree: &f.surface, Voxels: voxels, Occluder: occluder})
	}
	if f.fills() {
		f.buildSolid(r)
	}
	if library.Lit() {
		f.channels.Light(r, library, occluder, f.scene.Lights, f.scene.Grid)
	}
	if f.hasLevels() {
		f.channels.BuildLevels(r, library, &f.surface)
	}
}

// uploadOccluder returns the tree that rays go through. Only that of a tile needs uploading.
func (f *Frame) uploadOccluder(r *pass.Recorder) *tree.Pass {
	if !f.isTile() || f.tile.Occluder == nil {
		return &f.surface
	}
	f.occluder.Upload(r, f.tile.Occluder.tree)
	return &f.occluder
}

// FlagOverflow has the headers of the trees say whether the work that was just recorded
// had room. It is for a host whose shaders read a tree before the frame can be redone.
func (f *Frame) FlagOverflow(r *pass.Recorder, work Work) {
	var set, reset uint32
	switch {
	case work.Base: // it has written new headers, so there is nothing to reset
		set = spirv.BaseIncomplete
	case work.Edit != nil:
		set = spirv.BaseIncomplete
		if work.Edit.Repairs {
			reset = spirv.BaseIncomplete | spirv.OverlayIncomplete
		}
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

// Package frame runs the passes that take a prepared scene to a finished tree on the
// device. Nothing else drives them. record.go has their order.
//
// A frame is one recording. Only the device finds out how long its lists get, so a frame
// may overflow one, and must then be recorded again. [Frame.Run] does that at once, for a
// tile. A world records frames with [Frame.Record], and does them again later.
package frame

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/slicing"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Frame holds the buffers of all passes, for one scene or one tile of it. It can be
// recorded any number of times.
type Frame struct {
	arena    pass.Arena
	settings Settings
	scene    *prepare.Scene
	tile     *Tile // nil if the frame is of the whole grid

	resting, moving, caps group

	// The triangles and the windows of the last edit, and the windows that it has lit again.
	edited, editedCaps group
	windows, relit     pass.Windows
	editBytes          int64 // by which edits have made the arena grow

	voxelized []*group // by the last recording, without the caps

	// The surface's tree, and the channels of its voxels. With a fill and no channels,
	// there is no such tree.
	surface  tree.Pass
	channels channel.Pass
	occluder tree.Pass // stops a tile's rays
	targets  slicing.Targets

	// The filled tree.
	solid     tree.Pass
	crossings surface.Crossings
	fill      solid.Pass

	overflow pass.OverflowCheck
}

// group is a prepared group on the device, and its fragments.
type group struct {
	prepare.Group
	onDevice channel.Group
	slicer   slicing.Pass
	windows  *vk.Buffer // of each instance, in an edit
	uploaded bool
}

func (g *group) set(triangles prepare.Group) {
	g.Group = triangles
	g.uploaded = false
}

// Tile is a cube of the grid, and the triangles that matter to it.
type Tile struct {
	Window        pass.Window // it starts at a brick
	Resting, Caps prepare.Group

	// Occluder is nil unless the scene casts rays: see [prepare.Scene.CastsRays].
	Occluder *Occluder
}

// Occluder is a whole scene's surface. Make one with [NewOccluder].
type Occluder struct {
	tree   *tree.Host
	voxels *volume.Volume
}

// NewOccluder lays out the tree of voxels. It keeps them only if frames are to be verified.
func NewOccluder(voxels *volume.Volume, forVerifying bool) *Occluder {
	o := &Occluder{tree: tree.FromVolume(voxels, false)}
	if forVerifying {
		o.voxels = voxels
	}
	return o
}

// Bytes returns the size of the occluder on the device. That of nil is 0.
func (o *Occluder) Bytes() int {
	if o == nil {
		return 0
	}
	return o.tree.Cells() * tree.CellBytes
}

// New returns a frame of the whole grid of prepared, which has no triangles until
// [Frame.SetResting] and [Frame.SetMoving]. It must be released.
//
// The frame keeps prepared, and reads its grid, lights and library at each recording.
func New(settings Settings, prepared *prepare.Scene) *Frame {
	f := &Frame{settings: settings, scene: prepared, arena: pass.Arena{Limit: settings.Memory}}
	for _, g := range []*group{&f.resting, &f.moving, &f.caps} {
		g.onDevice.Surface = &surface.Pass{}
	}
	// An edit takes over the lists of the rebuild, which are idle, and long enough for it.
	f.edited.onDevice.Surface = f.resting.onDevice.Surface
	f.editedCaps.onDevice.Surface = f.caps.onDevice.Surface

	for _, g := range []*group{&f.resting, &f.moving, &f.edited} {
		g.onDevice.Pose.KeepNormals = prepared.Library.Has(volume.Normal)
	}
	for _, g := range []*group{&f.moving, &f.edited, &f.editedCaps} {
		g.onDevice.Pose.KeepMeshes = true
	}
	f.channels.Sampled = settings.Method.Slices()
	return f
}

// NewTile returns a frame of one tile of prepared. A tile cannot see what a flood reaches,
// so it leaves that to [Flood]. It must be released.
func NewTile(settings Settings, prepared *prepare.Scene, own Tile) *Frame {
	f := New(settings, prepared)
	f.tile = &own
	f.SetResting(own.Resting, own.Caps)
	return f
}

// SetResting has the next recording upload resting and the caps that close it.
func (f *Frame) SetResting(resting, caps prepare.Group) {
	f.resting.set(resting)
	f.caps.set(caps)
}

// SetMoving has the next recording upload moving.
func (f *Frame) SetMoving(moving prepare.Group) { f.moving.set(moving) }

// NewRecorder returns a recorder that allocates from the frame's memory. Release it
// before the frame.
func (f *Frame) NewRecorder(pipelines *pass.Pipelines) (*pass.Recorder, error) {
	return pipelines.NewRecorder(&f.arena)
}

// LimitMemory replaces the limit on the frame's buffers, until restore is called.
func (f *Frame) LimitMemory(bytes int64) (restore func()) {
	f.arena.Limit = bytes
	return func() { f.arena.Limit = f.settings.Memory }
}

// Release frees the frame's buffers. No work may be using them.
func (f *Frame) Release() { f.arena.Release() }

// Reset frees the frame's buffers, and makes it as new. Its recorders stay usable, and it
// keeps a cutoff that it has tuned.
func (f *Frame) Reset() {
	f.Release()
	*f = *New(f.settings, f.scene)
}

// HasOverlay reports whether the frame can have a moving group. An overlay does not tell what it
// covers up, so it cannot blend channels or fill.
func (f *Frame) HasOverlay() bool { return !f.fills() && !f.hasChannels() }

func (f *Frame) isTile() bool      { return f.tile != nil }
func (f *Frame) fills() bool       { return f.scene.Fill != prepare.NoFill }
func (f *Frame) hasChannels() bool { return len(f.scene.Layout()) > 0 }

func (f *Frame) hasLevels() bool { return f.settings.Levels && f.hasChannels() }

// hasSurfaceTree reports whether the surface needs a tree of its own, beside any filled one.
func (f *Frame) hasSurfaceTree() bool { return !f.fills() || f.hasChannels() }

// isOfEdit reports whether g is one of an edit's groups.
func (f *Frame) isOfEdit(g *group) bool { return g == &f.edited || g == &f.editedCaps }

func (f *Frame) window() pass.Window {
	if f.isTile() {
		return f.tile.Window
	}
	return f.scene.Window()
}

// groupsInUse returns the resting and the moving group, unless they are empty.
func (f *Frame) groupsInUse() []*group {
	groups := []*group{&f.resting, &f.moving}
	return slices.DeleteFunc(groups, func(g *group) bool { return len(g.Placed) == 0 })
}

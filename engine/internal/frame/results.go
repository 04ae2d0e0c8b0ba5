package frame

import (
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Tree returns the tree that says which voxels are set.
func (f *Frame) Tree() *tree.Pass {
	if f.fills() {
		return &f.solid
	}
	return &f.surface
}

// SurfaceTree returns the tree whose voxels have channels. With a fill and no channels,
// it has no pool.
func (f *Frame) SurfaceTree() *tree.Pass { return &f.surface }

// Channels returns the pass that holds the rows of [Frame.SurfaceTree].
func (f *Frame) Channels() *channel.Pass { return &f.channels }

// Triangles returns the posed triangles of the last recording, for pictures.
func (f *Frame) Triangles() []slicemap.Group {
	var groups []slicemap.Group
	for _, g := range f.groupsInUse() {
		materials := f.channels.MaterialBuffers(&g.onDevice)
		groups = append(groups, slicemap.Group{Pose: &g.onDevice.Pose, Materials: materials})
	}
	return groups
}

// Voxels is what a frame has found, on the host.
type Voxels struct {
	Surface *volume.Volume // with the channels; nil if there is a fill and no channel
	Solid   *volume.Volume // without channels; nil if there is no fill
}

// Merge returns the one volume that the user gets. If there are both a fill and channels,
// painter gives the inside its channels.
func (v Voxels) Merge(painter solid.Painter) (*volume.Volume, error) {
	if v.Solid == nil {
		return v.Surface, nil
	}
	if v.Surface == nil {
		return v.Solid, nil
	}
	return painter.Paint(v.Solid, v.Surface)
}

// Read copies the last finished frame to the host.
func (f *Frame) Read() (found Voxels, err error) {
	if f.fills() {
		found.Solid, err = f.readOccupancy(&f.solid)
		if err != nil {
			return Voxels{}, err
		}
	}
	if f.hasChannels() {
		found.Surface, err = f.readChannels(f.scene.Layout())
	} else if !f.fills() {
		found.Surface, err = f.readOccupancy(&f.surface)
	}
	if err != nil {
		return Voxels{}, err
	}
	return found, nil
}

func (f *Frame) readOccupancy(t *tree.Pass) (*volume.Volume, error) {
	onHost, err := t.Read()
	if err != nil {
		return nil, err
	}
	return onHost.Occupancy(f.scene.Grid, f.window())
}

func (f *Frame) readChannels(layout volume.Layout) (*volume.Volume, error) {
	onHost, err := f.surface.Read()
	if err != nil {
		return nil, err
	}
	return f.channels.Read(f.scene.Library, layout, onHost, f.scene.Grid)
}

// ReadLevel copies a level of the surface's tree to the host, as a coarser volume. Level 0
// is the bricks. If there are channels, the settings must have asked for levels.
func (f *Frame) ReadLevel(level int) (*volume.Volume, error) {
	onHost, err := f.surface.Read()
	if err != nil {
		return nil, err
	}
	return f.channels.ReadLevel(f.scene.Library, onHost, level, f.scene.Grid)
}

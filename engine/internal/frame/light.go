package frame

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
)

// occluderBranchBits are those of every tree that casts shadows, and of [tree.FromVolume].
// How a ray that grazes a voxel is rounded depends on the nodes that it crosses, so
// another branching would change some shadows.
const occluderBranchBits = 2

// buildsOccluder reports whether the frame needs a second tree of its own surface.
func (f *Frame) buildsOccluder() bool {
	return f.scene.Library.Lit() && !f.isTile() && f.settings.BranchBits != occluderBranchBits
}

// light computes the lit channels of every voxel, if there are any.
func (f *Frame) light(r *pass.Recorder) {
	if !f.scene.Library.Lit() {
		return
	}
	occluder := &f.surface
	if f.buildsOccluder() {
		occluder = &f.occluder
	}
	if f.isTile() && f.tile.Shadows != nil {
		occluder = &f.occluder
		occluder.Upload(r, f.tile.Shadows.tree)
	}
	f.channels.Light(r, f.scene.Library, f.surface.Overlaid(), occluder, f.scene.Lights, f.scene.Grid)
}

package render

import (
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Views are all views, in the order in which they are offered. The first is the default.
var Views = []View{
	litView("voxels", Voxels),
	densityView,
	litView("mesh", Mesh),
	litView("tree", Tree),
	sliceView,
	slicemapView,
	xrayView,
	transmittanceView,
	refractionView,
	shadowVolumesView,
	channelView(volume.Albedo),
	channelView(volume.Normal),
	channelView(volume.Emissive),
	channelView(volume.Coverage),
	channelView(volume.Material),
	channelView(volume.Object),
	channelView(volume.Light),
	channelView(volume.SH),
	channelView(volume.SHRGB),
}

// Parts are the things that a picture can show together.
type Parts int

// The parts.
const (
	Voxels Parts = spirv.ShowVoxels
	Mesh   Parts = spirv.ShowMesh
	Tree   Parts = spirv.ShowTree
)

// View is one way to picture a subject.
type View struct {
	Name string

	// Parts are what it shows unless told otherwise. A view without any draws the
	// picture all by itself, and its shaders need not include stage.glsl.
	Parts Parts

	Channel        string // that the subject must have, if any
	NeedsTriangles bool
	Cut            Cut  // unless the options give one
	Lit            bool // it also fills Ambient, as lit.comp does

	// Prepare, unless nil, records what all samples of a picture share.
	Prepare func(*Frame)

	// Sample records one sample, and ends in [Frame.Shade].
	Sample func(*Frame)
}

// Find returns the view called name, or the default view for "". A name that is not listed in
// [Views] is taken for that of a channel, which the view then shows.
func Find(name string) (view View, listed bool) {
	if name == "" {
		return Views[0], true
	}
	for _, v := range Views {
		if v.Name == name {
			return v, true
		}
	}
	return channelView(name), false
}

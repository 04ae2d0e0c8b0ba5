package format

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/vxk"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// ShowsColor reports whether path is of a type of volume output that is meant to be
// seen in colour: .vox, .glb, .ply or .vxk. Some others store an albedo if there is one.
func ShowsColor(path string) bool { return typeOf(path).showsColor }

// DefaultChannels returns the channels to voxelize for the outputs at paths, when the
// user has chosen none: the albedo if any output is a picture or [ShowsColor], and
// otherwise nil. Where outputs differ, [SaveOptions.OmitChannels] keeps the albedo out
// of those that do not want it.
func DefaultChannels(paths ...string) volume.Layout {
	for _, path := range paths {
		if ShowsColor(path) || IsPicture(path) {
			return volume.Layout{{Name: volume.Albedo}}
		}
	}
	return nil
}

// occupancy is a source without its channels.
type occupancy struct{ volume.Source }

func (occupancy) Layout() volume.Layout { return nil }

func (o occupancy) Part(cube volume.Cube) (*volume.Volume, error) {
	part, err := o.Source.Part(cube)
	if err != nil {
		return nil, err
	}
	var builder volume.Builder
	for block := range part.Blocks() {
		builder.Add(block)
	}
	return builder.Volume(o.Grid())
}

// PartsAtOnce passes on a .vxk's limit on the parts in memory, since each part is
// unpacked with its channels. Zero means no limit.
func (o occupancy) PartsAtOnce() int {
	stored, isVxk := o.Source.(*vxk.Source)
	if !isVxk {
		return 0
	}
	return stored.PartsAtOnce()
}

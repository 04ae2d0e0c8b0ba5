package prepare

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// The scenes of this file share their instances and textures with the one that they are
// derived from, and must not be updated.

// WithoutChannels returns the scene for the same voxels, without values.
func (s Scene) WithoutChannels() *Scene {
	s.Library = s.Library.WithoutChannels()
	return &s
}

// WithoutFill returns the scene for the surface alone.
func (s Scene) WithoutFill() *Scene {
	s.Fill = NoFill
	s.Caps = solid.Caps{}
	return &s
}

// Coarser returns the scene for the surface of the resting instances, in voxels that are
// factor times as wide. Alpha masks cut nothing, as their holes are too small to show.
func (s Scene) Coarser(factor int) *Scene {
	coarse := s.WithoutFill()
	coarse.Grid = s.Grid.Coarser(factor)
	coarse.Library = s.Library.WithoutCuts()
	var placed []pose.Placed
	shrink := geom.Scale(geom.Vec3{1, 1, 1}.Mul(1 / float64(factor)))
	for _, p := range s.Resting.Placed {
		p.Transform = shrink.Mul(p.Transform)
		p.Reach = p.Reach.Transform(shrink)
		placed = append(placed, p)
	}
	coarse.Resting = coarse.WholeGroup(placed)
	return coarse
}

// IsPlainWhite reports whether the only channel is an albedo that is white everywhere, as
// for most scans and machine parts. There is then nothing to blend.
func (s *Scene) IsPlainWhite() bool {
	layout := s.Layout()
	if len(layout) != 1 || layout[0].Name != volume.Albedo {
		return false
	}
	hasColour := func(p pose.Placed) bool { return !channel.IsWhite(p.Mesh) }
	return !slices.ContainsFunc(s.Resting.Placed, hasColour)
}

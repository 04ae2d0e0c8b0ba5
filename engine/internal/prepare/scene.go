// Package prepare takes a posed scene to what a frame needs, without a device: instances
// placed on a grid, the caps that close them for a fill, and their materials.
//
// Jobs and worlds both sort their instances into bodies, so they place and close them in the
// same way. A job does that for all at once, with [Scene.Update]. A world does it for those that
// have changed, and takes from its bodies only the triangles for an [Edit].
package prepare

import (
	"context"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Fill says what counts as inside. The constants of engine.Fill explain the rules.
type Fill int

// The fills.
const (
	NoFill Fill = iota
	Robust
	Parity
	Flood
)

// Scene is a scene at one time, on a grid.
type Scene struct {
	Grid    volume.Grid
	Fill    Fill
	Library *channel.Library // the layout of the channels, the materials and the textures
	Lights  []scene.Light

	// Resting has the instances that go into the tree's base, which in a job is all of them.
	Resting Group

	// Caps close the holes of Resting, if there is a fill.
	Caps solid.Caps

	// OpenEdges is counted for a parity fill alone, which is not made for them.
	OpenEdges int
}

// NewScene returns a scene without instances.
func NewScene(grid volume.Grid, fill Fill, library *channel.Library) *Scene {
	return &Scene{Grid: grid, Fill: fill, Library: library}
}

// Update makes the scene hold instances and lights, and decodes the textures that the
// instances need. If it fails, the scene holds what it held before.
func (s *Scene) Update(ctx context.Context, instances []pose.Instance, lights []scene.Light) error {
	placed := make([]pose.Placed, 0, len(instances))
	for _, in := range instances {
		s.Library.NumberMaterial(in.Mesh)
		if !Counts(&in) {
			continue
		}
		p, err := pose.Place(in, s.Grid)
		if err != nil {
			return err
		}
		placed = append(placed, p)
	}

	next := *s
	next.Lights = lights
	if s.Fill == NoFill {
		next.Resting = s.WholeGroup(s.fitInGrid(placed))
	} else {
		next.SetResting(s.bodiesInGrid(placed))
	}
	needs, err := s.Library.NeedsOf(next.Resting.Placed)
	if err != nil {
		return err
	}
	if _, err := s.Library.Update(ctx, channel.Needs{}, needs); err != nil {
		return err
	}
	*s = next
	return nil
}

// Counts reports whether an instance can set a voxel of any grid.
func Counts(in *pose.Instance) bool { return in.IsFinite() && in.HasSurface() }

// fitInGrid returns those of placed that may set a voxel, ready for the device. It overwrites placed.
func (s *Scene) fitInGrid(placed []pose.Placed) []pose.Placed {
	gridReach := tile.Reach(s.Window())
	kept := placed[:0]
	for i := range placed {
		if spatial.Meets(placed[i].Reach, gridReach) {
			kept = append(kept, placed[i].FitGuardBand(s.Grid.Dims))
		}
	}
	return kept
}

// bodiesInGrid returns the bodies of placed that may set a voxel. It takes over placed.
func (s *Scene) bodiesInGrid(placed []pose.Placed) []Shifted {
	gridReach := tile.Reach(s.Window())
	groups := solid.Bodies(s.RimsOf(placed))
	bodies := make([]Shifted, len(groups))
	forEach(len(groups), func(i int) {
		members := membersOf(placed, groups[i])
		if spatial.Meets(ReachOf(members), gridReach) {
			bodies[i].Body = NewBody(members, s.Fill, s.Grid.Dims)
		}
	})
	return slices.DeleteFunc(bodies, func(b Shifted) bool { return b.Body == nil })
}

// membersOf returns the items of placed at some indices. It does not copy one that is alone.
func membersOf(placed []pose.Placed, indices []int) []pose.Placed {
	if len(indices) == 1 {
		return placed[indices[0]:][:1:1]
	}
	members := make([]pose.Placed, len(indices))
	for i, index := range indices {
		members[i] = placed[index]
	}
	return members
}

// RimsOf returns the rim of each of placed, for [solid.Bodies]. Without a fill each
// instance is a body by itself, so all are nil.
func (s *Scene) RimsOf(placed []pose.Placed) []*solid.Rim {
	rims := make([]*solid.Rim, len(placed))
	if s.Fill == NoFill {
		return rims
	}
	forEach(len(placed), func(i int) { rims[i] = solid.RimOf(&placed[i]) })
	return rims
}

// SetResting makes bodies all that rests.
func (s *Scene) SetResting(bodies []Shifted) {
	var instances, rims, points int
	for _, b := range bodies {
		instances += len(b.Placed)
		rims += len(b.caps.Rims)
		points += len(b.caps.Points)
	}
	placed := make([]pose.Placed, 0, instances)
	s.Caps = solid.Caps{Rims: make([]pose.Placed, 0, rims), Points: make([]geom.Vec3, 0, points)}
	s.OpenEdges = 0
	for _, b := range bodies {
		placed = b.AppendPlaced(placed)
		s.addCaps(b)
		s.OpenEdges += b.openEdges
	}
	s.Resting = s.WholeGroup(placed)
}

func (s *Scene) addCaps(b Shifted) {
	firstVertex := uint32(len(s.Caps.Points))
	for _, rim := range b.caps.Rims {
		s.Caps.Rims = append(s.Caps.Rims, rim.Shifted(b.By))
	}
	for _, point := range b.caps.Points {
		s.Caps.Points = append(s.Caps.Points, point.Add(pose.InUnits(b.By)))
	}
	s.Caps.Triangles = appendRenumbered(s.Caps.Triangles, b.caps.Triangles, firstVertex)
}

// appendRenumbered appends triangles to all, with firstVertex added to each of their indices.
func appendRenumbered(all, triangles [][3]uint32, firstVertex uint32) [][3]uint32 {
	for _, t := range triangles {
		all = append(all, [3]uint32{firstVertex + t[0], firstVertex + t[1], firstVertex + t[2]})
	}
	return all
}

// Window returns all voxels of the grid.
func (s *Scene) Window() pass.Window { return pass.Whole(s.Grid.Dims) }

// Layout returns the channels that the result has.
func (s *Scene) Layout() volume.Layout { return s.Library.Layout }

// CastsShadows reports whether a channel is lit, and there is a light.
func (s *Scene) CastsShadows() bool { return s.Library.Lit() && len(s.Lights) > 0 }

// CastsRays reports whether a voxel's channels depend on the rest of the surface, for shadows or crisp colours.
func (s *Scene) CastsRays() bool { return s.CastsShadows() || s.Library.Crisp }

// CheckLights returns an error if the scene's channels are lit, and cannot use lights.
func (s *Scene) CheckLights(lights []scene.Light) error {
	if !s.Library.Lit() {
		return nil
	}
	return channel.CheckLights(lights)
}

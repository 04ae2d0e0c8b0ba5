// Package prepare takes a posed scene to what a frame needs, without a device: instances
// placed on a grid, the caps that close them for a fill, and their materials.
//
// Jobs and worlds both go through [Scene.Update], so they place instances in the same way.
package prepare

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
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

	// Resting goes into the tree's base, and Moving into its overlay. In a job, and with
	// a fill, every instance rests.
	Resting, Moving Group

	// Caps close the holes of Resting, if there is a fill.
	Caps solid.Caps

	// OpenEdges is counted for a parity fill alone, which is not made for them.
	OpenEdges int
}

// NewScene returns a scene without instances.
func NewScene(grid volume.Grid, fill Fill, library *channel.Library) *Scene {
	return &Scene{Grid: grid, Fill: fill, Library: library}
}

// Change is what a scene is to hold next.
type Change struct {
	Grid            volume.Grid
	Lights          []scene.Light
	Resting, Moving []pose.Instance

	// KeepResting and KeepMoving leave a group as it is, and ignore its list above.
	// Neither may be set if the grid changes.
	KeepResting, KeepMoving bool
}

// Update applies change, and decodes the textures that the instances need. If it fails,
// the scene holds what it held before.
//
// It reports whether the channels of a resting group that was kept are out of date, since
// they share textures and value ranges with what moves.
func (s *Scene) Update(ctx context.Context, change Change) (restingIsStale bool, err error) {
	next := *s
	next.Grid = change.Grid
	next.Lights = change.Lights
	if !change.KeepResting {
		next.Resting, err = next.place(change.Resting)
		if err != nil {
			return false, err
		}
		next.findCaps()
	}
	if !change.KeepMoving {
		next.Moving, err = next.place(change.Moving)
		if err != nil {
			return false, err
		}
	}
	restingIsStale, err = s.Library.Update(ctx, next.Resting.needs, next.Moving.needs)
	if err != nil {
		return false, err
	}
	*s = next
	return restingIsStale, nil
}

// findCaps closes the resting instances. Without caps, what is inside an open mesh would
// depend on where the columns are sampled.
func (s *Scene) findCaps() {
	s.Caps = solid.Caps{}
	s.OpenEdges = 0
	if s.Fill == NoFill {
		return
	}
	if s.Fill == Parity {
		s.OpenEdges = solid.OpenEdges(s.Resting.Placed)
		if s.OpenEdges == 0 {
			return
		}
	}
	s.Caps = solid.FindCaps(s.Resting.Placed)
}

// Window returns all voxels of the grid.
func (s *Scene) Window() pass.Window { return pass.Whole(s.Grid.Dims) }

// Layout returns the channels that the result has.
func (s *Scene) Layout() volume.Layout { return s.Library.Layout }

// CastsShadows reports whether a channel is lit, and there is a light.
func (s *Scene) CastsShadows() bool { return s.Library.Lit() && len(s.Lights) > 0 }

// CheckLights returns an error if the scene's channels are lit, and cannot use lights.
func (s *Scene) CheckLights(lights []scene.Light) error {
	if !s.Library.Lit() {
		return nil
	}
	return channel.CheckLights(lights)
}

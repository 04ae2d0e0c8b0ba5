package engine

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Stage places the floor and the sun that a picture adds to a scene. Without one, the floor
// is at the bottom of the grid, and the sun stands over the camera's left shoulder.
type Stage struct {
	// Floor is any point of the floor, in the scene's units.
	Floor geom.Vec3

	// Azimuth puts the sun where a camera at this azimuth would have it. See [Camera.Angles].
	Azimuth float64
}

// validate accepts a nil s.
func (s *Stage) validate() error {
	if s == nil {
		return nil
	}
	if !s.Floor.IsFinite() || math.IsNaN(s.Azimuth) || math.IsInf(s.Azimuth, 0) {
		return invalid("the stage has its floor at %v and an azimuth of %v: use finite numbers", s.Floor, s.Azimuth)
	}
	return nil
}

// place sets the floor and the sun of local, which is camera in the voxels of grid. s may be nil.
func (s *Stage) place(local *render.Camera, camera Camera, grid volume.Grid) {
	if s != nil {
		local.Floor = grid.Local(s.Floor)
		local.SunRight, _, _ = camera.Orbit(s.Azimuth, 0).Basis()
		return
	}
	local.SunRight = local.Right
	for axis, up := range local.Sky {
		if up < 0 {
			local.Floor[axis] = float64(grid.Dims[axis])
		}
	}
}

package dynamic

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spatial"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// A voxel's shadow ray can only pass through a box if the voxel lies in that box's shadow: the
// space that the box sweeps as it moves away from the light. A slanted shadow is covered with a
// staircase of windows. Boxes here are on the lattice.

const (
	// rayStartMargin is how far from its voxel a shadow ray may start: see shaders/channel/shadow.comp.
	rayStartMargin = 4 * spirv.Lattice

	// A staircase has steps about as long as its box is wide, within these bounds.
	shortestStep = 32 * spirv.Lattice
	mostSteps    = 16

	// Beyond mostShadows, finding their windows takes about as long as lighting everything.
	mostShadows = 1024
)

// shadowsOf returns windows that hold every voxel of grid whose ray to one of lights can pass
// through one of changed. Those may lie outside the grid.
func shadowsOf(changed []pass.Window, lights []scene.Light, grid volume.Grid) (windows []pass.Window) {
	whole := pass.Whole(grid.Dims)
	if len(changed)*len(lights) > mostShadows {
		return []pass.Window{whole}
	}
	bounds := spatial.Grown(tile.Reach(whole), rayStartMargin)
	for _, light := range lights {
		for _, window := range changed {
			for _, box := range shadowOf(tile.Reach(window), light, grid, bounds) {
				shaded, meets := tile.Touched(spatial.Grown(box, rayStartMargin), whole)
				if meets {
					windows = append(windows, shaded)
				}
			}
		}
	}
	return windows
}

// shadowOf returns boxes that hold the shadow of box, as far as it is within bounds.
func shadowOf(box geom.Box, light scene.Light, grid volume.Grid, bounds geom.Box) []geom.Box {
	if light.Kind == scene.Directional {
		return sweep(box, light.Direction.Normalize(), light.Direction.Normalize(), bounds)
	}
	position := pose.OnLattice(light.Position, grid)
	if light.Range > 0 {
		lit := spatial.Grown(geom.Box{Min: position, Max: position}, light.Range/grid.VoxelSize*spirv.Lattice+rayStartMargin)
		if !spatial.Meets(lit, box) {
			return nil
		}
		bounds = tile.Intersection(bounds, lit)
	}
	// Each point of the box moves straight away from the light, so the box grows as it goes.
	return sweep(box, box.Min.Sub(position), box.Max.Sub(position), bounds)
}

// sweep returns boxes that hold all of bounds that box passes through, while its least corner moves
// with minSpeed and its greatest with maxSpeed.
func sweep(box geom.Box, minSpeed, maxSpeed geom.Vec3, bounds geom.Box) (steps []geom.Box) {
	// The box has left once it is beyond bounds on any axis.
	end := math.Inf(1)
	for axis := range 3 {
		if minSpeed[axis] > 0 {
			end = min(end, (bounds.Max[axis]-box.Min[axis])/minSpeed[axis])
		}
		if maxSpeed[axis] < 0 {
			end = min(end, (bounds.Min[axis]-box.Max[axis])/maxSpeed[axis])
		}
	}
	at := func(time float64) geom.Box {
		return geom.Box{Min: box.Min.Add(minSpeed.Mul(time)), Max: box.Max.Add(maxSpeed.Mul(time))}
	}
	if !at(max(end, 0)).Size().IsFinite() { // the light is in the box, or has no direction
		return []geom.Box{bounds}
	}

	end = max(end, 0)
	distance := at(end).Center().Sub(box.Center()).Len()
	count := min(math.Ceil(distance/max(box.Size().Len()/2, shortestStep))+1, mostSteps)
	for step := 0.0; step < count; step++ {
		swept := at(end * step / count).Union(at(end * (step + 1) / count))
		if spatial.Meets(swept, bounds) {
			steps = append(steps, tile.Intersection(swept, bounds))
		}
	}
	return steps
}

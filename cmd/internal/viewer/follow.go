package viewer

import (
	"math"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	// scrollAt is how far the eye must be from the grid's middle, in scroll steps, for the
	// grid to move. At 0.5 it would move back and forth as the eye crosses one line.
	scrollAt = 0.75

	// shortestScrollingSide is the fewest voxels along an axis with which the eye stays in the grid.
	shortestScrollingSide = 2 * engine.ScrollStep

	// overhang is how many voxels of the scene may lie outside the grid without moving it.
	overhang = 0.01
)

// follower moves a grid by whole scroll steps, to keep an eye near its middle. It goes no
// further than it must to reach the scene's end.
type follower struct {
	first volume.Grid
	scene geom.Box
	up    geom.Vec3 // along an axis

	steps       [3]int  // from first to the present grid
	least, most [3]int  // the range of steps
	tooShort    [3]bool // the scene is cut off along the axis, but the grid cannot scroll there
}

func newFollower(first volume.Grid, scene geom.Box, up geom.Vec3) follower {
	f := follower{first: first, scene: scene, up: up}
	if scene.IsEmpty() {
		return f
	}
	low := first.Local(scene.Min)
	high := first.Local(scene.Max)
	for axis, side := range first.Dims {
		least := -stepsToCover(-low[axis])
		most := stepsToCover(high[axis] - float64(side))
		if side < shortestScrollingSide {
			f.tooShort[axis] = least < most
			continue
		}
		f.least[axis] = least
		f.most[axis] = most
	}
	return f
}

// stepsToCover returns the scroll steps that bring so many more voxels into a grid.
func stepsToCover(voxels float64) int {
	steps := math.Ceil((voxels - overhang) / engine.ScrollStep)
	return int(clamp(steps, 0, math.MaxInt32))
}

func (f *follower) scrollsAlong(axis int) bool { return f.least[axis] < f.most[axis] }

func (f *follower) scrolls() bool { return f.least != f.most }

// grid returns the present grid. Its origin is computed afresh, so no rounding accumulates.
func (f *follower) grid() volume.Grid {
	grid := f.first
	for axis, steps := range f.steps {
		grid.Origin[axis] += float64(steps) * engine.ScrollStep * grid.VoxelSize
	}
	return grid
}

// follow moves the grid if eye has strayed from its middle, and reports whether it has moved.
func (f *follower) follow(eye geom.Vec3) bool {
	before := f.steps
	local := f.first.Local(eye)
	for axis, side := range f.first.Dims {
		// An eye that flies over the scene must not lift the grid off the ground.
		isAboveOrBelow := f.up[axis] != 0 && (eye[axis] < f.scene.Min[axis] || eye[axis] > f.scene.Max[axis])
		centring := (local[axis] - float64(side)/2) / engine.ScrollStep // the steps that would centre the eye
		if isAboveOrBelow || math.Abs(centring-float64(f.steps[axis])) < scrollAt {
			continue
		}
		f.steps[axis] = int(clamp(math.Round(centring), float64(f.least[axis]), float64(f.most[axis])))
	}
	return f.steps != before
}

package engine

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/dynamic"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// ID names an instance in a world. It is never 0, and never used again.
//
// A call that takes an ID returns an error that matches [ErrNoInstance] if the world does
// not hold it. Changes show in the tree after the next step.
type ID uint64

// Add adds in to the world, and returns its ID. The world makes its own copy of in.Mesh
// when it first sees it, and does not look at the mesh again while any instance has it:
// see [World.SetVertices].
func (w *World) Add(in scene.Instance) (ID, error) {
	id, err := ask(w, func() (dynamic.ID, error) { return w.world.Add(in) })
	return ID(id), err
}

// Update replaces the instance id by in. If in is the same as before, that costs nothing.
func (w *World) Update(id ID, in scene.Instance) error {
	return w.use(func() error { return w.world.Update(dynamic.ID(id), in) })
}

// Move replaces the transform of the instance id.
func (w *World) Move(id ID, transform geom.Mat4) error {
	return w.use(func() error { return w.world.Move(dynamic.ID(id), transform) })
}

// Remove removes the instance id.
func (w *World) Remove(id ID) error {
	return w.use(func() error { return w.world.Remove(dynamic.ID(id)) })
}

// SetVertices gives mesh new positions and normals in every instance that has it. positions
// must have an item for each vertex, and so must normals unless it is nil. mesh itself is
// not changed.
func (w *World) SetVertices(mesh *scene.Mesh, positions, normals [][3]float32) error {
	return w.use(func() error { return w.world.SetVertices(mesh, positions, normals) })
}

// SetPose replaces the instances and the lights of the last pose by those of posed, in
// order. What [World.Add] and [World.SetLights] gave stays.
func (w *World) SetPose(posed scene.Pose) error {
	return w.use(func() error { return w.world.SetPose(posed) })
}

// SetLights replaces [Options.Lights] by a copy of lights. The lights of the pose stay.
func (w *World) SetLights(lights []scene.Light) error {
	return w.use(func() error { return w.world.SetLights(lights) })
}

// ScrollStep is the number of voxels by whose multiples a world's grid can move, and keep
// the voxels that stay in it. See [World.SetGrid].
const ScrollStep = dynamic.ScrollStep

// SetGrid moves or resizes the world's grid. If grid is [World.Grid] with its origin moved
// by multiples of [ScrollStep] voxels, the next step voxelizes only what comes into view.
// After any other change it voxelizes everything again, and so it does with [Flood] or a
// slicing method. An instance that reaches more than 16,384 voxels beyond the grid is
// voxelized again in every scroll.
//
// Compute each origin from the first one. If steps are added up, so is their rounding, and
// once in a while the grid no longer counts as scrolled.
func (w *World) SetGrid(grid volume.Grid) error {
	return w.use(func() error {
		if err := grid.Validate(); err != nil {
			return invalid("%v", err)
		}
		w.world.SetGrid(grid)
		return nil
	})
}

// Rebuild has the next step voxelize every instance again.
func (w *World) Rebuild() { w.world.Rebuild() }

// Grid returns the grid that the next step will use.
func (w *World) Grid() volume.Grid { return w.world.Grid() }

// Layout returns the world's channels, with all that the options left to defaults filled in.
func (w *World) Layout() volume.Layout { return slices.Clone(w.options.Channels) }

// VoxelBox is the voxels from Min up to, but not including, Max.
type VoxelBox struct{ Min, Max volume.Coord }

// Changed returns boxes that hold every voxel which the last step has set, cleared or given
// other values, and some more. They lie in that step's grid, and do not overlap. After a
// rebuild there is one, the whole grid. After a scroll, what has only moved with the grid
// is left out. So are the channels inside a fill, which only the copy on the host has.
func (w *World) Changed() []VoxelBox {
	var boxes []VoxelBox
	for _, window := range w.world.Changed() {
		end := volume.Coord{window.Last[0] + 1, window.Last[1] + 1, window.Last[2] + 1}
		boxes = append(boxes, VoxelBox{Min: window.First, Max: end})
	}
	return boxes
}

package engine

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func (o RenderOptions) validateTint() error {
	switch {
	case len(o.Tint) == 0:
		return nil
	case o.Shader != nil:
		return invalid("a voxel shader draws the whole picture, so nothing in it can be tinted")
	case o.View.Parts() == 0:
		return invalid("the view %s draws the whole picture, so nothing in it can be tinted", o.View)
	}
	for _, box := range o.Tint {
		for axis := range 3 {
			if box.Min[axis] > box.Max[axis] {
				return invalid("a box to tint runs from %v to %v: give the least corner first", box.Min, box.Max)
			}
		}
	}
	return nil
}

// windowsIn returns the parts of boxes that lie in grid, without the empty ones.
func windowsIn(grid volume.Grid, boxes []VoxelBox) []pass.Window {
	var windows []pass.Window
	for _, box := range boxes {
		var window pass.Window
		isEmpty := false
		for axis := range 3 {
			first := max(box.Min[axis], 0)
			end := min(box.Max[axis], grid.Dims[axis])
			isEmpty = isEmpty || first >= end
			window.First[axis] = first
			window.Last[axis] = end - 1
		}
		if !isEmpty {
			windows = append(windows, window)
		}
	}
	return windows
}

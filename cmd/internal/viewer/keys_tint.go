package viewer

// The key that tints what the last frame has rebuilt.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/voxkiln/voxkiln/engine"
)

// noteChanged takes the boxes that a step has changed. After a step that changed nothing the
// old ones stay, or the tint would flicker whenever an animation holds still.
func (m *model) noteChanged(boxes []engine.VoxelBox) {
	if len(boxes) > 0 {
		m.changed = boxes
	}
}

func (v *viewer) canTint() bool {
	return v.renderOptions.Shader == nil && v.view().Parts() != 0
}

// tint returns the boxes to tint in the picture.
func (v *viewer) tint() []engine.VoxelBox {
	if !v.tintsChanged || !v.canTint() {
		return nil
	}
	return v.changed
}

// tintState gives the share of the grid that is tinted.
func (v *viewer) tintState() string {
	if !v.tintsChanged {
		return v.unlessVolume("off")
	}
	if !v.canTint() {
		return "not here"
	}
	dims := v.renderable.Grid().Dims
	total := 0.0
	for _, box := range v.changed {
		share := 1.0
		for axis, side := range dims {
			share *= float64(box.Max[axis]-box.Min[axis]) / float64(side)
		}
		total += share
	}
	return v.unlessVolume(fmt.Sprintf("%.3g%%", 100*total))
}

func (v *viewer) toggleTint(context.Context, int) error {
	if !v.tintsChanged && v.subject.Scene == nil {
		return errors.New("nothing changes in a file of voxels: open a model to see what a frame rebuilds")
	}
	if !v.tintsChanged && !v.canTint() {
		return fmt.Errorf("the view %s cannot be tinted: V turns to another", v.viewName())
	}
	v.tintsChanged = !v.tintsChanged
	v.needsRender = true
	v.explainWholeTint()
	return nil
}

// explainWholeTint says why a model that stands still is tinted all over.
func (v *viewer) explainWholeTint() {
	whole := engine.VoxelBox{Max: v.renderable.Grid().Dims}
	if !v.playing && slices.Contains(v.tint(), whole) {
		v.say(info, "The last frame built the whole grid, so all is tinted. Play an animation, or walk, to see less.")
	}
}

package viewer

// The keys that choose the view and its parts.

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

// The views that some keys treat specially.
const (
	sliceView    engine.View = "slice"
	slicemapView engine.View = "slicemap"
)

// setView chooses a view with its usual parts, or a voxel shader if shader is not nil.
func setView(o *engine.RenderOptions, view engine.View, shader *engine.VoxelShader) {
	o.View = view
	o.Shader = shader
	o.Show = 0
	o.Hide = 0
}

// setPart shows or hides part, whatever the view would do.
func setPart(o *engine.RenderOptions, part engine.Parts, shown bool) {
	if shown {
		o.Show |= part
		o.Hide &^= part
	} else {
		o.Show &^= part
		o.Hide |= part
	}
}

func (v *viewer) meshState() string   { return onOrOff(v.shows(engine.MeshPart)) }
func (v *viewer) voxelsState() string { return onOrOff(v.shows(engine.VoxelPart)) }

func (v *viewer) toggleMesh(ctx context.Context, _ int) error {
	return v.togglePart(ctx, engine.MeshPart)
}

func (v *viewer) toggleVoxels(ctx context.Context, _ int) error {
	return v.togglePart(ctx, engine.VoxelPart)
}

func (v *viewer) togglePart(ctx context.Context, part engine.Parts) error {
	return v.changeRenderOptions(ctx, func(o *engine.RenderOptions) {
		setPart(o, part, !v.shows(part))
	})
}

// treeDepth returns how many levels of the tree have outlines.
func (v *viewer) treeDepth() int {
	if !v.shows(engine.TreePart) {
		return 0
	}
	return v.outlinedDepth
}

func (v *viewer) treeState() string {
	if v.treeDepth() == 0 {
		return "off"
	}
	return fmt.Sprint("depth ", v.treeDepth())
}

// subdivide outlines one level of the tree more, or one less.
func (v *viewer) subdivide(ctx context.Context, direction int) error {
	before := v.treeDepth()
	err := v.changeRenderOptions(ctx, func(o *engine.RenderOptions) {
		o.TreeDepth = max(before+direction, 0)
		setPart(o, engine.TreePart, o.TreeDepth > 0)
	})
	if err != nil {
		return err
	}
	if direction == forwards && before > 0 && v.treeDepth() == before {
		v.say(info, "These are the bricks, of 4x4x4 voxels: the tree goes no deeper.")
	}
	return nil
}

// viewName returns the name of the view, or of the voxel shader's file if one is in use.
func (v *viewer) viewName() string {
	if v.renderOptions.Shader != nil {
		return cli.ForTerminal(filepath.Base(v.Picture.ShaderFile))
	}
	return string(v.view())
}

// views returns the built-in views, and one for each of the subject's custom channels.
func (v *viewer) views() []engine.View {
	views := engine.Views()
	for _, channel := range v.channels() {
		view := engine.View(channel.Name)
		if !slices.Contains(views, view) {
			views = append(views, view)
		}
	}
	return views
}

// nextView turns to the next view that works.
func (v *viewer) nextView(ctx context.Context, direction int) error {
	views := v.views()
	view := cycle(views, v.view(), direction)
	for view != v.view() && v.running(ctx) {
		err := v.changeRenderOptions(ctx, func(o *engine.RenderOptions) { setView(o, view, nil) })
		if err == nil {
			break
		}
		// ErrOptions only means that this subject cannot have the view.
		if !errors.Is(err, engine.ErrOptions) {
			v.showError(err)
		}
		view = cycle(views, view, direction)
	}
	return nil
}

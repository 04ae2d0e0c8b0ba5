package viewer

// The keys that change the slicemap.

import (
	"cmp"
	"context"
	"strconv"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

// sliceCounts starts at the default, since [cycle] takes any other count for the first.
var sliceCounts = []int{512, 1024, 2048, 4096, 8, 16, 32, 64, 128, 256}

func (v *viewer) sliceCount() int {
	return cmp.Or(v.renderOptions.Slicemap.Slices, engine.DefaultSlices)
}

func (v *viewer) slicesState() string {
	return strconv.Itoa(v.sliceCount())
}

func (v *viewer) nextSlices(ctx context.Context, direction int) error {
	return v.changeSlicemap(ctx, func(o *engine.RenderOptions) {
		o.Slicemap.Slices = cycle(sliceCounts, v.sliceCount(), direction)
	})
}

func (v *viewer) spacingState() string {
	return string(cmp.Or(v.renderOptions.Slicemap.Spacing, engine.Uniform))
}

func (v *viewer) nextSpacing(ctx context.Context, direction int) error {
	return v.changeSlicemap(ctx, func(o *engine.RenderOptions) {
		o.Slicemap.Spacing = cycle(cli.Spacings, o.Slicemap.Spacing, direction)
	})
}

func (v *viewer) solidState() string {
	return onOrOff(v.renderOptions.Slicemap.Solid)
}

// toggleSolid also turns to the slicemap view, which alone has this setting.
func (v *viewer) toggleSolid(ctx context.Context, _ int) error {
	return v.changeSlicemap(ctx, func(o *engine.RenderOptions) {
		o.View = slicemapView
		o.Shader = nil
		o.Slicemap.Solid = !o.Slicemap.Solid
	})
}

// changeSlicemap edits the options with change. If the picture uses no slicemap, the change
// would not show, so it also turns to the slicemap view.
func (v *viewer) changeSlicemap(ctx context.Context, change func(*engine.RenderOptions)) error {
	return v.changeRenderOptions(ctx, func(o *engine.RenderOptions) {
		change(o)
		usesSlicemap := o.Shader != nil || v.view().Parts() == 0
		if !usesSlicemap {
			setView(o, slicemapView, nil)
		}
	})
}

package viewer

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

// watchInterval is how often the voxel shader's file is read.
const watchInterval = 250 * time.Millisecond

var sliceCounts = []int{512, 1024, 2048, 4096, 8, 16, 32, 64, 128, 256}

func (v *viewer) slices() int { return cmp.Or(v.look.Slicemap.Slices, engine.DefaultSlices) }

func (v *viewer) slicesState() string { return fmt.Sprint(v.slices()) }
func (v *viewer) spacingState() string {
	return string(cmp.Or(v.look.Slicemap.Spacing, engine.Uniform))
}

func (v *viewer) nextSlices(ctx context.Context, step int) {
	v.reslice(ctx, func(o *engine.RenderOptions) { o.Slicemap.Slices = after(sliceCounts, v.slices(), step) })
}

func (v *viewer) nextSpacing(ctx context.Context, step int) {
	v.reslice(ctx, func(o *engine.RenderOptions) { o.Slicemap.Spacing = after(cli.Spacings, o.Slicemap.Spacing, step) })
}

func (v *viewer) toggleSolid(ctx context.Context, _ int) {
	v.reslice(ctx, func(o *engine.RenderOptions) { o.View, o.Shader, o.Slicemap.Solid = "slicemap", nil, !o.Slicemap.Solid })
}

// reslice turns to the slicemap itself from a view that has none, where no change would show.
func (v *viewer) reslice(ctx context.Context, change func(*engine.RenderOptions)) {
	v.tolerate(v.relook(ctx, func(o *engine.RenderOptions) {
		if change(o); v.view().Parts() != 0 && o.Shader == nil {
			o.View, o.Show, o.Hide = "slicemap", 0, 0
		}
	}))
}

// viewName returns that of the view, or of the voxel shader's file.
func (v *viewer) viewName() string {
	if v.look.Shader != nil {
		return cli.Plain(filepath.Base(v.Picture.ShaderFile))
	}
	return string(v.view())
}

// watchShader shows the voxel shader anew whenever its file changes, until the context
// ends. It reads the file, as editors replace it and its time may be coarse.
func (v *viewer) watchShader(ctx context.Context, path string, shown []byte) {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		source, err := os.ReadFile(path)
		if err != nil || len(source) == 0 || bytes.Equal(source, shown) { // it may be halfway through a save
			continue
		}
		shown = source
		shader, err := engine.CompileVoxelShader(ctx, path, string(source))
		v.input.post(func(ctx context.Context, v *viewer) {
			use := func(o *engine.RenderOptions) { o.View, o.Show, o.Hide, o.Shader = "", 0, 0, shader }
			if !v.tolerate(err) && !v.tolerate(v.relook(ctx, use)) {
				v.say(plain, "Reloaded "+filepath.Base(path))
			}
		})
	}
}

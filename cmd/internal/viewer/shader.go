package viewer

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/voxkiln/voxkiln/engine"
)

// watchInterval is how often the voxel shader's file is read.
const watchInterval = 250 * time.Millisecond

// watchShader compiles the voxel shader at path whenever it differs from lastSource, until
// ctx ends. It compares contents, since editors replace the file and its time may be coarse.
// It runs on its own goroutine, and so hands each result to the viewer as an event.
func (v *viewer) watchShader(ctx context.Context, path string, lastSource []byte) {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		source, err := os.ReadFile(path)
		if err != nil || len(source) == 0 { // an editor may be halfway through saving it
			continue
		}
		if bytes.Equal(source, lastSource) {
			continue
		}
		lastSource = source

		shader, err := engine.CompileVoxelShader(ctx, path, string(source))
		if err != nil {
			v.input.post(func(_ context.Context, v *viewer) { v.showError(err) })
			continue
		}
		v.input.post(func(ctx context.Context, v *viewer) { v.useShader(ctx, shader, path) })
	}
}

// useShader shows shader, which was compiled from path, in place of the view.
func (v *viewer) useShader(ctx context.Context, shader *engine.VoxelShader, path string) {
	err := v.changeRenderOptions(ctx, func(o *engine.RenderOptions) { setView(o, "", shader) })
	if err != nil {
		v.showError(err)
		return
	}
	v.say(info, "Reloaded "+filepath.Base(path))
}

package engine

import (
	"cmp"
	"context"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Exhibit is a finished volume on the device, to make pictures of. It is for one
// goroutine at a time.
type Exhibit struct {
	engine   *Engine
	renderer *render.Renderer // nil once closed
	subject  *render.Subject
}

// NewExhibit copies a volume and its channels to the device. Of one that takes more
// than a buffer there, or than so many bytes unless that is 0, it copies the finest
// level of detail that fits: see [Exhibit.Grid]. Close it.
func (e *Engine) NewExhibit(ctx context.Context, source volume.Source, memory int64) (*Exhibit, error) {
	if memory < 0 {
		return nil, invalid("the memory is %d bytes: it must not be negative", memory)
	}
	v, err := render.Reduce(ctx, source, min(cmp.Or(memory, math.MaxInt64), e.info.Limits.StorageBytes, defaultMemory(e.info, hostMemory())))
	if err != nil {
		return nil, tooLarge(err)
	}
	x := &Exhibit{engine: e}
	err = e.use(func(kit *pass.Pipelines) (err error) {
		e.worlds.Store(x, true)
		if x.renderer, err = render.New(kit); err == nil {
			x.subject, err = x.renderer.UploadVolume(ctx, v)
		}
		return err
	})
	if err != nil {
		x.Close()
		return nil, tooLarge(err)
	}
	return x, nil
}

// Grid returns that of the voxels that are shown, which is coarser than the source's
// if they did not fit.
func (x *Exhibit) Grid() volume.Grid { return x.subject.Grid }

// Render is [World.Render] for a volume, which has no triangles to show.
func (x *Exhibit) Render(ctx context.Context, options RenderOptions) (p *Picture, err error) {
	err = x.engine.use(func(*pass.Pipelines) error {
		if x.renderer == nil {
			return ErrClosed
		}
		p, err = takePicture(ctx, x.renderer, x.subject, options)
		return err
	})
	return p, tooLarge(err)
}

// Close frees the exhibit. A second call does nothing.
func (x *Exhibit) Close() {
	_ = x.engine.use(func(*pass.Pipelines) error { // a closed engine has closed it
		x.release()
		return nil
	})
}

func (x *Exhibit) release() {
	x.engine.worlds.Delete(x)
	x.renderer.Release()
	x.renderer = nil
}

package engine

import (
	"context"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/frame"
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

// NewExhibit copies source and its channels to the device. If that needs more than maxBytes,
// more than one storage buffer holds or more than the driver gives, a coarser level of detail
// is copied: see [Exhibit.Grid]. The default of [Options.Memory] is a limit too, and
// the only one if maxBytes is 0. Close the exhibit.
func (e *Engine) NewExhibit(ctx context.Context, source volume.Source, maxBytes int64) (*Exhibit, error) {
	if maxBytes < 0 {
		return nil, invalid("the memory is %d bytes: it must not be negative", maxBytes)
	}
	x := &Exhibit{engine: e}
	err := e.whileOpen(func() error {
		limit := min(e.info.Limits.StorageBytes, e.memoryNow())
		if maxBytes > 0 {
			limit = min(limit, maxBytes)
		}
		shown, err := render.Reduce(ctx, source, limit)
		if err != nil {
			return err
		}
		return x.uploadWhatFits(ctx, shown)
	})
	if err != nil {
		return nil, frame.AsTooLarge(err)
	}
	return x, nil
}

// uploadWhatFits halves the resolution of shown for as long as the device has no room for it.
func (x *Exhibit) uploadWhatFits(ctx context.Context, shown *volume.Volume) error {
	for {
		err := x.upload(ctx, shown)
		dims := shown.Grid().Dims
		if !isShortOfMemory(err) || slices.Max(dims[:]) <= coarsestSide {
			return err
		}
		shown, err = shown.Coarsen(2)
		if err != nil {
			return err
		}
	}
}

func (x *Exhibit) upload(ctx context.Context, shown *volume.Volume) error {
	renderer, err := render.New(x.engine.pipelines)
	if err != nil {
		return err
	}
	x.subject, err = renderer.UploadVolume(ctx, shown)
	if err != nil {
		renderer.Release()
		return err
	}
	x.renderer = renderer
	x.engine.children.Store(x, true)
	return nil
}

// Grid returns the grid of the voxels that are shown. It is coarser than the source's if
// those did not fit.
func (x *Exhibit) Grid() volume.Grid { return x.subject.Grid }

// Render makes the picture that options ask for, as [World.Render] does. A volume has no
// triangles, so the views that need them are refused.
func (x *Exhibit) Render(ctx context.Context, options RenderOptions) (*Picture, error) {
	var picture *Picture
	err := x.engine.whileOpen(func() (err error) {
		if x.renderer == nil {
			return ErrClosed
		}
		picture, err = takePicture(ctx, x.renderer, x.subject, options)
		return err
	})
	return picture, frame.AsTooLarge(err)
}

// Close frees the exhibit. A second call does nothing.
func (x *Exhibit) Close() { x.engine.closeChild(x) }

func (x *Exhibit) release() {
	x.renderer.Release()
	x.renderer = nil
}

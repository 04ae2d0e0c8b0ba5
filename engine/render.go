package engine

import (
	"context"
	"image"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/vk"
)

// Picture is what a render has made.
type Picture struct {
	Image *image.RGBA // nil with [RenderOptions.OnDevice]

	// Buffer has the same bytes on the device, until the next render that is not cancelled.
	Buffer *vk.Buffer

	Samples   int           // of each pixel, those of the pictures that it refines included
	TreeDepth int           // that outlines have, or would have had
	Rays      int64         // from the camera in this render; shadows take up to two more each
	Duration  time.Duration // from the finished tree to the finished picture
	Passes    []PassTime    // the device's times
	Casters   []Caster      // that the view shadow-volumes shows
}

// Render makes the picture that options ask for, of the tree of the last step. The lit
// views use the channel albedo, and light or else emissive, if the world has them: see
// [PictureChannels]. A picture that fails leaves the world usable, unless the device is lost.
func (w *World) Render(ctx context.Context, options RenderOptions) (*Picture, error) {
	return ask(w, func() (*Picture, error) {
		var picture *Picture
		err := w.world.Draw(ctx, func(renderer *render.Renderer, subject *render.Subject) (err error) {
			picture, err = takePicture(ctx, renderer, subject, options)
			return err
		})
		return picture, err
	})
}

func takePicture(
	ctx context.Context, renderer *render.Renderer, subject *render.Subject, options RenderOptions,
) (*Picture, error) {
	resolved, err := options.resolve(subject, renderer.Pipelines.Device.Info().Limits)
	if err != nil {
		return nil, err
	}
	start := time.Now()
	result, err := renderer.Render(ctx, subject, resolved)
	if err != nil {
		return nil, err
	}
	picture := &Picture{
		Buffer:    renderer.Pixels,
		Samples:   result.Samples,
		TreeDepth: result.TreeDepth,
		Rays:      int64(resolved.Width) * int64(resolved.Height) * int64(resolved.Samples),
		Duration:  time.Since(start),
		Passes:    passTimes(result.Timings),
		Casters:   castersOf(result.Verdicts, subject.Grid),
	}
	if options.OnDevice {
		return picture, nil
	}
	picture.Image = image.NewRGBA(image.Rect(0, 0, resolved.Width, resolved.Height))
	if err := picture.Buffer.Read(0, picture.Image.Pix); err != nil {
		return nil, err
	}
	return picture, nil
}

package viewer

import (
	"cmp"
	"context"
	"image"
	"time"

	"github.com/voxkiln/voxkiln/vk"
)

func (v *viewer) wantedSamples() int { return cmp.Or(v.look.Samples, defaultSamples) }

func (v *viewer) refined() bool {
	return v.picture != nil && v.pixels == v.fullSize() && v.picture.Samples >= v.wantedSamples()
}

// frame makes a quick picture of what has changed, or else a better one of the same.
func (v *viewer) frame(ctx context.Context) {
	v.lastFrame = time.Now()
	if v.playing {
		v.advance(ctx)
	}
	switch {
	case v.changed:
		size, samples := v.pace.quick(v.fullSize(), v.wantedSamples())
		v.changed, v.lastMove = false, time.Now()
		v.insist(ctx, v.render(ctx, size, samples, false))
	case v.unshown && v.picture != nil && !v.retrying:
	case !v.refined() && time.Since(v.lastMove) >= settleTime:
		refining, stop := v.input.interruptible(ctx)
		defer stop()
		v.insist(refining, v.refine(refining))
	}
	if v.unshown && v.picture != nil && v.err == nil {
		v.count(ctx)
		v.present()
	}
}

func (v *viewer) refine(ctx context.Context) error {
	missing := v.wantedSamples()
	if v.picture != nil && v.pixels == v.fullSize() {
		missing -= v.picture.Samples
	}
	return v.render(ctx, v.fullSize(), v.pace.samples(v.fullSize(), missing), true)
}

func (v *viewer) render(ctx context.Context, size image.Point, samples int, refine bool) error {
	o := v.look
	o.Camera, o.Width, o.Height, o.Samples, o.Refine, o.OnDevice = v.camera, size.X, size.Y, samples, refine, true
	picture, err := v.stage.Render(ctx, o)
	if err == nil {
		v.picture, v.pixels, v.unshown = picture, size, true
		v.pace.observe(v.picture.Duration, v.picture.Rays)
	}
	return err
}

func (v *viewer) present() {
	area := v.area()
	layers, err := v.overlay.layers(v.engine.Device(), v.size, v.density, v.sections())
	if err == nil {
		var shown bool
		picture := vk.Layer{Pixels: v.picture.Buffer, Width: v.pixels.X, Height: v.pixels.Y, Into: cornersOf(area)}
		if shown, err = v.display.Present(v.size.X, v.size.Y, append([]vk.Layer{picture}, layers...)...); shown {
			v.unshown = false
			v.result.Frames++
		}
		v.retrying = !shown
	}
	v.err = cmp.Or(v.err, err)
}

func cornersOf(r image.Rectangle) [4]int { return [4]int{r.Min.X, r.Min.Y, r.Max.X, r.Max.Y} }

// area returns the part of the window that the picture fills.
func (v *viewer) area() image.Rectangle {
	return image.Rect(v.overlay.sidebarWidth(v.size, v.density), 0, max(v.size.X, 1), max(v.size.Y, 1))
}

// fullSize returns the size of a refined picture: the area's, if the device can make that.
func (v *viewer) fullSize() image.Point {
	size, limits := v.area().Size(), v.engine.Info().Limits
	for max(size.X, size.Y) > limits.CanvasSize || 16*int64(size.X)*int64(size.Y) > limits.StorageBytes {
		size = scaled(size, 0.9)
	}
	return size
}

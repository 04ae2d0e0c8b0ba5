package viewer

import (
	"cmp"
	"context"
	"image"
	"time"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	// defaultSamples is how many rays a pixel gets at rest, without --samples.
	defaultSamples = 16

	// bytesPerPixel is what a pixel takes in the renderer's largest buffer.
	bytesPerPixel = 16

	// shrinkStep scales a picture that is too large for the device, until it fits.
	shrinkStep = 0.9
)

func (v *viewer) wantedSamples() int {
	return cmp.Or(v.renderOptions.Samples, defaultSamples)
}

func (v *viewer) hasFullSizePicture() bool {
	return v.picture != nil && v.pictureSize == v.fullSize()
}

// refined reports whether the picture is as good as it will get.
func (v *viewer) refined() bool {
	return v.hasFullSizePicture() && v.picture.Samples >= v.wantedSamples()
}

// settled reports whether the picture has stayed the same for long enough to be refined.
func (v *viewer) settled() bool {
	return time.Since(v.lastChange) >= settleTime
}

// discardPicture forgets a picture that may no longer be shown, and asks for a new one.
func (v *viewer) discardPicture() {
	v.picture = nil
	v.needsRender = true
}

// drawFrame renders a draft if something has changed, or else refines the picture, and
// then presents what is new.
func (v *viewer) drawFrame(ctx context.Context) {
	v.lastFrame = time.Now()
	v.moveUntil(v.lastFrame)
	v.updateWorld(ctx)
	err := v.warnIfInsideVoxel(ctx)
	v.showError(err)

	readyToPresent := v.needsPresent && v.picture != nil && !v.presentRefused
	switch {
	case v.needsRender:
		v.renderDraft(ctx)
	case readyToPresent:
		// Do not keep the window waiting for a refinement.
	case !v.refined() && v.settled():
		v.refineUntilEvent(ctx)
	}

	if v.needsPresent && v.picture != nil && v.err == nil {
		v.updateStats(ctx)
		v.present()
	}
}

// renderDraft renders a picture that is quick enough to follow the user's movements.
func (v *viewer) renderDraft(ctx context.Context) {
	size, samples := v.pacer.draft(v.fullSize(), v.wantedSamples())
	v.needsRender = false
	v.lastChange = time.Now()
	err := v.render(ctx, v.pictureOptions(size, samples))
	v.failUnlessCancelled(ctx, err)
}

// refineUntilEvent refines the picture once, and gives up if an event arrives meanwhile.
func (v *viewer) refineUntilEvent(ctx context.Context) {
	ctx, stop := v.input.interruptible(ctx)
	defer stop()
	err := v.refine(ctx)
	v.failUnlessCancelled(ctx, err)
}

// refine adds some of the samples that the full-size picture still lacks.
func (v *viewer) refine(ctx context.Context) error {
	missing := v.wantedSamples()
	if v.hasFullSizePicture() {
		missing -= v.picture.Samples
	}
	size := v.fullSize()
	options := v.pictureOptions(size, v.pacer.samples(size, missing))
	options.Refine = true
	return v.render(ctx, options)
}

// pictureOptions returns the options for a new picture from the camera, left on the device.
func (v *viewer) pictureOptions(size image.Point, samples int) engine.RenderOptions {
	options := v.validRenderOptions()
	options.Camera = v.camera
	options.Tint = v.tint()
	if v.isWalking() {
		options.Stage = &v.walk.stage
	}
	options.Width = size.X
	options.Height = size.Y
	options.Samples = samples
	options.Refine = false
	options.OnDevice = true
	return options
}

func (v *viewer) render(ctx context.Context, options engine.RenderOptions) error {
	picture, err := v.renderable.Render(ctx, options)
	if err != nil {
		return err
	}
	v.picture = picture
	v.pictureSize = image.Pt(options.Width, options.Height)
	v.needsPresent = true
	v.pacer.observe(picture.Duration, picture.Rays)
	return nil
}

// present shows the picture, stretched over the viewport, and the overlay.
func (v *viewer) present() {
	panels, err := v.overlay.panels(v.engine.Device(), v.windowSize, v.contentScale, v.sidebarLines())
	if err != nil {
		v.fail(err)
		return
	}
	picture := vk.Layer{
		Pixels: v.picture.Buffer,
		Width:  v.pictureSize.X,
		Height: v.pictureSize.Y,
		Into:   cornersOf(v.viewport()),
	}
	shown, err := v.display.Present(v.windowSize.X, v.windowSize.Y, append([]vk.Layer{picture}, panels...)...)
	v.fail(err)
	v.presentRefused = !shown
	if shown {
		v.needsPresent = false
		v.result.Frames++
	}
}

func cornersOf(r image.Rectangle) [4]int {
	return [4]int{r.Min.X, r.Min.Y, r.Max.X, r.Max.Y}
}

// viewport returns the part of the window that the picture fills: all but the sidebar.
func (v *viewer) viewport() image.Rectangle {
	left := v.overlay.sidebarWidth(v.windowSize, v.contentScale)
	return image.Rect(left, 0, max(v.windowSize.X, 1), max(v.windowSize.Y, 1))
}

// fullSize returns the size of a refined picture: the viewport's, if the device can render that.
func (v *viewer) fullSize() image.Point {
	size := v.viewport().Size()
	for !v.canRender(size) {
		size = scaled(size, shrinkStep)
	}
	return size
}

func (v *viewer) canRender(size image.Point) bool {
	limits := v.engine.Info().Limits
	bytes := bytesPerPixel * int64(size.X) * int64(size.Y)
	return max(size.X, size.Y) <= limits.CanvasSize && bytes <= limits.StorageBytes
}

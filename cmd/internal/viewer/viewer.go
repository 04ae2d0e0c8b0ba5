// Package viewer is all of voxkiln-view but its window, and so needs no cgo.
package viewer

import (
	"cmp"
	"context"
	"errors"
	"image"
	"io"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	// settleTime is how long the camera must rest before the picture is refined.
	settleTime = 150 * time.Millisecond

	// shortestFrame bounds the frame rate where nothing waits for the screen.
	shortestFrame = time.Second / 144

	// retryTime is how soon to try again with a window that showed nothing.
	retryTime = 250 * time.Millisecond

	defaultSamples = 16
)

// Display is a window.
type Display interface {
	Present(width, height int, layers ...vk.Layer) (shown bool, err error) // as a [vk.Swapchain] does
	SetTitle(string)
}

// Config is what the command line says.
type Config struct {
	Job     cli.Job
	Picture cli.Picture
	Folder  string    // for screenshots and exports
	Export  string    // their extension, with the dot
	Log     io.Writer // gets the warnings and the failures that the window shows
}

// Result is how things stood at the end.
type Result struct {
	Device  string      `json:"device"`
	Model   string      `json:"model"`
	Dims    [3]int      `json:"dims"`
	Voxels  int64       `json:"voxels"`
	View    engine.View `json:"view"`
	Frames  int         `json:"frames"` // that were shown
	Outputs []string    `json:"outputs"`
}

type viewer struct {
	Config
	engine  *engine.Engine
	display Display
	input   *Input
	result  Result

	model
	settings
	camera  engine.Camera
	steered bool // the user has moved the camera, so a resize must leave it alone

	size    image.Point
	density float64
	overlay overlay
	pace    pace

	picture   *engine.Picture // nil if there is none that may be shown
	pixels    image.Point     // its size
	changed   bool            // it is out of date
	unshown   bool            // the window is
	retrying  bool            // because it would not show the last frame
	lastMove  time.Time
	lastFrame time.Time

	quit bool
	err  error // that ends the run
}

// Run shows a subject, which it takes over, until the user quits or the context ends.
// The input must have been told the window's size.
func Run(ctx context.Context, eng *engine.Engine, display Display, input *Input, subject cli.Subject, config Config) (Result, error) {
	v := &viewer{Config: config, engine: eng, display: display, input: input, density: 1, pace: newPace(eng.Info().Kind)}
	v.result = Result{Device: eng.Info().Name, Outputs: []string{}}
	v.settings = settings{voxels: config.Job.Options, look: config.Picture.Options}
	defer func() {
		v.model.close()
		v.overlay.release()
	}()
	if v.err = v.greet(); v.err != nil {
		subject.Close()
		return v.result, v.err
	}
	if err := v.start(ctx, subject); err != nil {
		v.insist(ctx, err)
		return v.result, v.err
	}
	if path := config.Picture.ShaderFile; path != "" {
		watching, stop := context.WithCancel(ctx)
		defer stop()
		go v.watchShader(watching, path, config.Picture.ShaderSource)
	}
	for v.wait(ctx); v.running(ctx); v.wait(ctx) {
		for _, handle := range input.take() {
			if v.running(ctx) {
				handle(ctx, v)
			}
		}
		if v.running(ctx) && v.visible() {
			v.frame(ctx)
		}
	}
	v.result.Model, v.result.Dims, v.result.Voxels, v.result.View = v.title(), v.stage.Grid().Dims, v.report.Voxels, engine.View(v.viewName())
	return v.result, v.err
}

// greet gives the window something to show until there is a first picture.
func (v *viewer) greet() error {
	size, density := v.input.window()
	if size.X < 1 || size.Y < 1 {
		return nil
	}
	layer, err := v.overlay.greeting(v.engine.Device(), size, density, "Voxelizing…")
	if err == nil {
		_, err = v.display.Present(size.X, size.Y, layer)
	}
	return err
}

func (v *viewer) running(ctx context.Context) bool {
	return !v.quit && v.err == nil && ctx.Err() == nil
}
func (v *viewer) visible() bool { return v.size.X > 0 && v.size.Y > 0 }

// wait returns when there is something to do, and uses no processor until then.
func (v *viewer) wait(ctx context.Context) {
	var due <-chan time.Time
	switch {
	case !v.running(ctx):
		return
	case !v.visible():
	case v.changed || v.playing || v.unshown && !v.retrying:
		due = time.After(time.Until(v.lastFrame.Add(shortestFrame)))
	case !v.refined():
		due = time.After(time.Until(v.lastMove.Add(settleTime)))
	case v.unshown:
		due = time.After(retryTime)
	}
	select {
	case <-due:
	case <-v.input.arrived:
	case <-ctx.Done():
	}
}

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

// insist ends the run on an error, unless that only says that the work was called off.
func (v *viewer) insist(ctx context.Context, err error) {
	if ctx.Err() == nil || !errors.Is(err, ctx.Err()) {
		v.err = cmp.Or(v.err, err)
	}
}

// tolerate shows an error that the viewer can live with, and reports whether there was one.
func (v *viewer) tolerate(err error) bool {
	switch {
	case err == nil || errors.Is(err, context.Canceled):
	case errors.Is(err, vk.ErrDeviceLost) || errors.Is(err, vk.ErrValidation):
		v.err = cmp.Or(v.err, err)
	default:
		cli.Warn(v.Log, err.Error())
		v.say(failure, err.Error())
	}
	return err != nil
}

func (v *viewer) say(kind tone, text string) {
	v.overlay.message, v.unshown = message{kind, cli.Plain(text)}, true
}

// announce shows a message at once, before work that takes a while.
func (v *viewer) announce(text string) {
	if v.say(plain, text); v.picture != nil && v.visible() {
		v.present()
	}
	v.say(plain, "")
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

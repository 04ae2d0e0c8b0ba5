// Package viewer is all of voxkiln-view but its window, and so needs no cgo.
//
// The window's thread posts events to an [Input]. [Run] handles them on another
// goroutine, renders a picture, and presents it with the overlay on a [Display].
package viewer

import (
	"context"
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

	// shortestFrame caps the frame rate where presenting does not wait for the screen.
	shortestFrame = time.Second / 144

	// retryTime is how soon to present again after the window has refused a frame.
	retryTime = 250 * time.Millisecond
)

// Display is the window that the viewer draws in.
type Display interface {
	// Present shows layers in a window of width by height pixels, as a [vk.Swapchain] does.
	Present(width, height int, layers ...vk.Layer) (shown bool, err error)

	// SetTitle names what the window shows.
	SetTitle(title string)

	// CapturePointer hides the pointer and sends all its movements to [Input.Look], or ends that.
	CapturePointer(captured bool)
}

// Config is what the command line says.
type Config struct {
	Job     cli.JobFlags
	Picture cli.PictureFlags
	Folder  string    // where screenshots and exported volumes go
	Export  string    // the extension of exported volumes, with its dot
	Log     io.Writer // gets a copy of the warnings and failures that the window shows
}

// Result is the viewer's state when it ended.
type Result struct {
	Device  string      `json:"device"`
	Model   string      `json:"model"`
	Dims    [3]int      `json:"dims"`
	Voxels  int64       `json:"voxels"`
	View    engine.View `json:"view"`
	Frames  int         `json:"frames"` // how many the window has shown
	Outputs []string    `json:"outputs"`
}

// viewer is the state of one run. Only the goroutine of [Run] touches it.
type viewer struct {
	Config
	engine  *engine.Engine
	display Display
	input   *Input
	result  Result

	model
	settings
	camera       engine.Camera
	cameraMoved  bool  // the user has placed the camera, so a resize must not reframe it
	walk         *walk // nil while the camera orbits
	tintsChanged bool  // the picture shows what the last frame has rebuilt

	windowSize   image.Point // in pixels; zero while the window is minimized
	contentScale float64     // 1 on an ordinary screen, and more on a HiDPI one
	overlay      overlay
	pacer        pacer

	picture        *engine.Picture // nil if there is none that may be shown
	pictureSize    image.Point
	needsRender    bool      // the picture is out of date
	needsPresent   bool      // the window is out of date
	presentRefused bool      // the window did not show the last frame
	lastChange     time.Time // when an out-of-date picture was last rendered again
	lastFrame      time.Time

	quit bool
	err  error // the failure that ends the run
}

// Run shows subject on display, and handles the events of input until the user quits
// or ctx ends. It closes subject. Call [Input.Resize] first, with the window's size.
func Run(
	ctx context.Context, eng *engine.Engine, display Display, input *Input, subject cli.Subject, config Config,
) (Result, error) {
	v := newViewer(eng, display, input, config)
	defer v.release()

	err := v.showSplash()
	if err != nil {
		subject.Close()
		return v.result, err
	}
	err = v.start(ctx, subject)
	if err != nil {
		v.failUnlessCancelled(ctx, err)
		return v.result, v.err
	}
	if config.Picture.ShaderFile != "" {
		watchCtx, stopWatching := context.WithCancel(ctx)
		defer stopWatching()
		go v.watchShader(watchCtx, config.Picture.ShaderFile, config.Picture.ShaderSource)
	}

	for v.running(ctx) {
		v.wait(ctx)
		v.step(ctx)
	}

	v.result.Model = v.title()
	v.result.Dims = v.renderable.Grid().Dims
	v.result.Voxels = v.report.Voxels
	v.result.View = engine.View(v.viewName())
	return v.result, v.err
}

func newViewer(eng *engine.Engine, display Display, input *Input, config Config) *viewer {
	return &viewer{
		Config:       config,
		engine:       eng,
		display:      display,
		input:        input,
		result:       Result{Device: eng.Info().Name, Outputs: []string{}},
		settings:     settings{voxelOptions: config.Job.Options, renderOptions: config.Picture.Options},
		tintsChanged: config.Picture.ShowsChanged,
		contentScale: 1,
		pacer:        newPacer(eng.Info().Kind),
	}
}

func (v *viewer) release() {
	v.model.close()
	v.overlay.release()
}

// showSplash gives the window something to show until the first picture is ready.
func (v *viewer) showSplash() error {
	size, contentScale := v.input.window()
	if size.X < 1 || size.Y < 1 {
		return nil
	}
	splash, err := v.overlay.splash(v.engine.Device(), size, contentScale, voxelizingText)
	if err != nil {
		return err
	}
	_, err = v.display.Present(size.X, size.Y, splash)
	return err
}

func (v *viewer) running(ctx context.Context) bool {
	return !v.quit && v.err == nil && ctx.Err() == nil
}

func (v *viewer) visible() bool {
	return v.windowSize.X > 0 && v.windowSize.Y > 0
}

// wait sleeps until a frame is due, an event arrives or ctx ends.
func (v *viewer) wait(ctx context.Context) {
	select {
	case <-v.nextFrame():
	case <-v.input.arrived:
	case <-ctx.Done():
	}
}

// nextFrame returns a channel that fires when the next frame is due. If there is nothing
// to draw it returns nil, which never fires, so an idle viewer uses no processor.
func (v *viewer) nextFrame() <-chan time.Time {
	switch {
	case !v.visible():
		return nil
	case v.needsRender || v.playing || v.isMoving() || (v.needsPresent && !v.presentRefused):
		return time.After(time.Until(v.lastFrame.Add(shortestFrame)))
	case !v.refined():
		return time.After(time.Until(v.lastChange.Add(settleTime)))
	case v.needsPresent:
		return time.After(retryTime)
	default:
		return nil
	}
}

// step handles all the events that have arrived, and then draws once.
func (v *viewer) step(ctx context.Context) {
	for _, handle := range v.input.take() {
		if v.running(ctx) {
			handle(ctx, v)
		}
	}
	if v.running(ctx) && v.visible() {
		v.drawFrame(ctx)
	}
}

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
	v := newViewer(eng, display, input, config)
	defer v.release()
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
		v.step(ctx)
	}
	v.result.Model, v.result.Dims, v.result.Voxels, v.result.View = v.title(), v.stage.Grid().Dims, v.report.Voxels, engine.View(v.viewName())
	return v.result, v.err
}

func newViewer(eng *engine.Engine, display Display, input *Input, config Config) *viewer {
	return &viewer{
		Config: config, engine: eng, display: display, input: input, density: 1, pace: newPace(eng.Info().Kind),
		result:   Result{Device: eng.Info().Name, Outputs: []string{}},
		settings: settings{voxels: config.Job.Options, look: config.Picture.Options},
	}
}

func (v *viewer) release() {
	v.model.close()
	v.overlay.release()
}

// step takes all the events that have come, and then draws once.
func (v *viewer) step(ctx context.Context) {
	for _, handle := range v.input.take() {
		if v.running(ctx) {
			handle(ctx, v)
		}
	}
	if v.running(ctx) && v.visible() {
		v.frame(ctx)
	}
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

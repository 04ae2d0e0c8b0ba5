// Package render makes pictures of a tree by casting rays through it.
//
// A picture is the mean of some samples. For each, the renderer aims the camera, draws
// the mesh if it is shown, and has the view shade every pixel. A view is a [View] in a
// file of its own, a shader that includes pixel.glsl or stage.glsl, and a line in [Views].
package render

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	wordBytes = 4

	// sampleBytes is what a pixel takes in the largest of a picture's buffers.
	sampleBytes = 16
)

// Options say what picture to make. They are complete, and have been checked.
type Options struct {
	View          View
	Parts         Parts
	Camera        Camera
	Cut           Cut
	Slices        Slices
	Tint          []pass.Window // within the grid
	Width, Height int
	Samples       int
	TreeDepth     int  // 0 takes one that is easy to read
	Refine        bool // add the samples to those of the last picture
}

// Result describes a finished picture.
type Result struct {
	Samples   int // in all
	TreeDepth int
	Timings   []vk.Timing
	Verdicts  *slicemap.Verdicts // of the view shadow-volumes
}

// Renderer holds a picture, and what it takes to make one.
type Renderer struct {
	*pass.Recorder
	Pixels *vk.Buffer // of the last picture: sRGB and alpha bytes, from the top left

	arena   pass.Arena
	shots   *vk.Buffer // the spirv.Shot of the current sample
	film    *vk.Buffer // for each pixel, its samples so far
	ambient *vk.Buffer // a second film, for the ambient light of the lit views
	surfels *vk.Buffer // for each pixel, what it sees of the triangles
	canvas  *vk.Canvas // on which the surfels are drawn
	states  map[stateKey]stateKey

	filmKey     filmKey
	filmSamples int
}

// filmKey is what must stay the same for a picture to be refined.
type filmKey struct {
	view           string
	parts          Parts
	camera         Camera
	cut            Cut
	width, height  int
	treeDepth      int
	slicesAndLight string // printed, since Slices cannot be compared with ==
}

func filmKeyOf(s *Subject, o Options) filmKey {
	return filmKey{
		view:           o.View.Name,
		parts:          o.Parts,
		camera:         o.Camera,
		cut:            o.Cut,
		width:          o.Width,
		height:         o.Height,
		treeDepth:      o.TreeDepth,
		slicesAndLight: fmt.Sprint(o.Slices, s.Light),
	}
}

// New returns a renderer on the device of pipelines. It must be released.
func New(pipelines *pass.Pipelines) (*Renderer, error) {
	r := &Renderer{states: map[stateKey]stateKey{}}
	recorder, err := pipelines.NewRecorder(&r.arena)
	if err != nil {
		return nil, err
	}
	r.Recorder = recorder
	return r, nil
}

// Release frees the renderer, unless it is nil.
func (r *Renderer) Release() {
	if r != nil {
		r.Recorder.Release()
		r.arena.Release()
	}
}

// ResetFilm keeps the next picture from refining the last. Call it when the subject has changed. r may
// be nil.
func (r *Renderer) ResetFilm() {
	if r != nil {
		r.filmSamples = 0
	}
}

// CheckSize returns an error if a device with limits cannot make a picture of width by height pixels.
func CheckSize(limits vk.Limits, width, height int) error {
	mostPixels := limits.StorageBytes / sampleBytes
	if max(width, height) > limits.CanvasSize || int64(width)*int64(height) > mostPixels {
		return fmt.Errorf("a picture on this device has at most %d pixels, and %d on a side, not %dx%d",
			mostPixels, limits.CanvasSize, width, height)
	}
	return nil
}

// Render makes the picture of s that o describes, waits for it, and leaves it in r.Pixels. No other
// work may be changing s.
func (r *Renderer) Render(ctx context.Context, s *Subject, o Options) (Result, error) {
	if o.TreeDepth == 0 {
		o.TreeDepth = usualDepth(s.Tree.Shape, o.Parts)
	}
	o.TreeDepth = min(o.TreeDepth, s.Tree.Depth())

	key := filmKeyOf(s, o)
	firstSample := 0
	if o.Refine && key == r.filmKey {
		firstSample = r.filmSamples
	}
	r.filmSamples = 0 // a picture that fails leaves nothing to refine

	for {
		f := Frame{Renderer: r, Options: o, Subject: s, Shot: shotOf(s, o), ctx: ctx, complete: true}
		r.Begin()
		r.Fail(ctx.Err())
		f.record(firstSample)
		if err := f.submitAndWait(); err != nil {
			return Result{}, err
		}
		if f.complete {
			r.filmKey = key
			r.filmSamples = firstSample + o.Samples
			return Result{Samples: r.filmSamples, TreeDepth: o.TreeDepth, Timings: f.timings, Verdicts: f.verdicts}, nil
		}
		// One of the view's passes had no room, and has spoilt the film. The next try has more.
		firstSample = 0
	}
}

// Package render makes pictures of a tree by casting rays through it.
//
// A picture is the mean of some samples. For each, the renderer aims the camera, draws
// the mesh if it is shown, and has the view shade every pixel. A view is a [View] in a
// file of its own, a shader that includes pixel.glsl or stage.glsl, and a line in [Views].
package render

import (
	"cmp"
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/vk"
)

// sampleBytes is what a pixel takes in the largest of a picture's buffers.
const sampleBytes = 16

// Options say what picture to make. They are complete, and have been checked.
type Options struct {
	View          View
	Parts         Parts
	Camera        Camera
	Cut           Cut
	Slices        Slices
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

	arena                         pass.Arena
	shots, film, ambient, surfels *vk.Buffer
	canvas                        *vk.Canvas
	states                        map[stateKey]stateKey

	exposed exposure
	samples int // on the film
}

// exposure is what must stay the same for a picture to be refined.
type exposure struct {
	view          string
	parts         Parts
	camera        Camera
	cut           Cut
	width, height int
	treeDepth     int
	slices        string
}

// New returns a renderer, which must be released.
func New(kit *pass.Pipelines) (r *Renderer, err error) {
	r = &Renderer{states: map[stateKey]stateKey{}}
	if r.Recorder, err = kit.NewRecorder(&r.arena); err != nil {
		return nil, err
	}
	return r, nil
}

// Release frees the renderer, unless it is nil.
func (r *Renderer) Release() {
	if r != nil {
		r.Recorder.Release()
		r.arena.Release()
	}
}

// Forget keeps the next picture from refining the last, as the subject has changed.
func (r *Renderer) Forget() {
	if r != nil {
		r.samples = 0
	}
}

// CheckSize returns an error if a device cannot make a picture so large.
func CheckSize(limits vk.Limits, width, height int) error {
	if most := limits.StorageBytes / sampleBytes; max(width, height) > limits.CanvasSize || int64(width)*int64(height) > most {
		return fmt.Errorf("a picture on this device has at most %d pixels, and %d on a side, not %dx%d", most, limits.CanvasSize, width, height)
	}
	return nil
}

// Render makes a picture, and waits for it. No other work may be changing the subject.
func (r *Renderer) Render(ctx context.Context, s *Subject, o Options) (Result, error) {
	o.TreeDepth = min(cmp.Or(o.TreeDepth, usualDepth(s.Tree.Shape, o.Parts)), s.Tree.Depth())
	exposed, first := exposure{o.View.Name, o.Parts, o.Camera, o.Cut, o.Width, o.Height, o.TreeDepth, fmt.Sprint(o.Slices, s.Light)}, 0
	if o.Refine && exposed == r.exposed {
		first = r.samples
	}
	for r.samples = 0; ; first = 0 { // until the view's passes have had room
		f := Frame{Renderer: r, Options: o, Subject: s, Shot: shotOf(s, o), ctx: ctx, complete: true}
		r.Begin()
		r.Fail(ctx.Err())
		f.record(first)
		if err := f.finish(); err != nil {
			return Result{}, err
		}
		if f.complete {
			r.exposed, r.samples = exposed, first+o.Samples
			return Result{r.samples, o.TreeDepth, f.timings, f.verdicts}, nil
		}
	}
}

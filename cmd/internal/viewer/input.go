package viewer

import (
	"context"
	"image"
	"sync"
)

// Input carries what the user does from the window's thread, which must never wait for
// a picture, to the viewer's. Its methods may be called from any goroutine.
type Input struct {
	mu        sync.Mutex
	queue     []event
	interrupt context.CancelFunc // of work that can wait
	arrived   chan struct{}

	size    image.Point // the latest
	density float64
}

type event func(context.Context, *viewer)

// NewInput returns an input without events.
func NewInput() *Input { return &Input{arrived: make(chan struct{}, 1)} }

// Orbit takes a drag, in pixels to the right and down.
func (in *Input) Orbit(x, y float64) {
	in.post(func(_ context.Context, v *viewer) { v.orbit(x, y) })
}

// Pan is like [Input.Orbit].
func (in *Input) Pan(x, y float64) { in.post(func(_ context.Context, v *viewer) { v.pan(x, y) }) }

// Zoom takes notches of the wheel, towards the model.
func (in *Input) Zoom(notches float64) {
	in.post(func(_ context.Context, v *viewer) { v.zoom(notches) })
}

// Key takes a lower-case letter, or one of space, escape, left, right, up and down.
func (in *Input) Key(name string, shift bool) {
	in.post(func(ctx context.Context, v *viewer) { v.press(ctx, name, shift) })
}

// Open takes files that were dropped on the window.
func (in *Input) Open(paths []string) {
	in.post(func(ctx context.Context, v *viewer) { v.open(ctx, paths) })
}

// Resize takes the window's size in pixels, which is zero while it is minimized, and how
// many of them make one of a usual screen.
func (in *Input) Resize(size image.Point, density float64) {
	density = min(max(density, 1), 8)
	in.mu.Lock()
	in.size, in.density = size, density
	in.mu.Unlock()
	in.post(func(_ context.Context, v *viewer) { v.resize(size, density) })
}

func (in *Input) window() (size image.Point, density float64) {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.size, in.density
}

// Expose says that the window has lost what it showed.
func (in *Input) Expose() { in.post(func(_ context.Context, v *viewer) { v.unshown = true }) }

func (in *Input) post(e event) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.queue = append(in.queue, e); in.interrupt != nil {
		in.interrupt()
	}
	select {
	case in.arrived <- struct{}{}:
	default:
	}
}

func (in *Input) take() (events []event) {
	in.mu.Lock()
	defer in.mu.Unlock()
	events, in.queue = in.queue, nil
	return events
}

// interruptible returns a context that the next event cancels.
func (in *Input) interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	in.mu.Lock()
	defer in.mu.Unlock()
	ctx, in.interrupt = context.WithCancel(ctx)
	return ctx, in.interrupt
}

package viewer

import (
	"context"
	"image"
	"sync"
	"time"
)

// maxContentScale bounds what a window system may report as its content scale.
const maxContentScale = 8

// Input carries what the user does from the window's thread, which must never wait for
// a picture, to the viewer's goroutine. Its methods may be called from any goroutine.
type Input struct {
	arrived chan struct{} // holds a token once an event has been posted

	mu           sync.Mutex // guards the rest
	queue        []event
	interrupt    context.CancelFunc // stops work that an event should not wait for
	size         image.Point        // from the last Resize
	contentScale float64
}

// event runs on the viewer's goroutine.
type event func(context.Context, *viewer)

// NewInput returns an input without events.
func NewInput() *Input {
	return &Input{arrived: make(chan struct{}, 1)}
}

// Orbit turns the camera around its target, for a drag of right and down pixels.
func (in *Input) Orbit(right, down float64) {
	in.post(func(_ context.Context, v *viewer) { v.orbit(right, down) })
}

// Pan slides the camera sideways, for a drag of right and down pixels.
func (in *Input) Pan(right, down float64) {
	in.post(func(_ context.Context, v *viewer) { v.pan(right, down) })
}

// Zoom moves the camera by notches of the mouse wheel. Positive ones go towards the model.
func (in *Input) Zoom(notches float64) {
	in.post(func(_ context.Context, v *viewer) { v.zoom(notches) })
}

// Look turns the first-person camera, for a movement of the mouse by right and down pixels.
func (in *Input) Look(right, down float64) {
	in.post(func(_ context.Context, v *viewer) { v.look(right, down) })
}

// Key presses the key called name: a lower-case letter, or one of space, escape, shift, left,
// right, up and down. Other names are ignored. With shift, the key goes backwards.
//
// A key that moves the first-person camera does so until [Input.Release].
func (in *Input) Key(name string, shift bool) {
	at := time.Now()
	in.post(func(ctx context.Context, v *viewer) {
		if v.takesForMovement(name) {
			v.hold(name, true, at)
		} else {
			v.press(ctx, name, shift)
		}
	})
}

// ControlKey is [Input.Key] with Ctrl held. It reaches what the keys that move the first-person
// camera do at other times, and is otherwise ignored.
func (in *Input) ControlKey(name string, shift bool) {
	in.post(func(ctx context.Context, v *viewer) {
		if v.takesForMovement(name) {
			v.press(ctx, name, shift)
		}
	})
}

// Release lets go of the key called name.
func (in *Input) Release(name string) {
	at := time.Now()
	in.post(func(_ context.Context, v *viewer) { v.hold(name, false, at) })
}

// Open shows the files at paths, which were dropped on the window. If that fails, the old
// subject stays and the window says why.
func (in *Input) Open(paths []string) {
	in.post(func(ctx context.Context, v *viewer) {
		err := v.open(ctx, paths)
		v.showError(err)
	})
}

// Resize gives the window's size in pixels, which is zero while it is minimized.
// contentScale is how many of its pixels span one pixel of an ordinary screen, from 1 to 8.
func (in *Input) Resize(size image.Point, contentScale float64) {
	contentScale = clamp(contentScale, 1, maxContentScale)
	in.mu.Lock()
	in.size = size
	in.contentScale = contentScale
	in.mu.Unlock()
	in.post(func(_ context.Context, v *viewer) { v.resize(size, contentScale) })
}

// Expose says that the window has lost what it showed, and must be presented again.
func (in *Input) Expose() {
	in.post(func(_ context.Context, v *viewer) { v.needsPresent = true })
}

// window returns what the last Resize gave, even if the viewer has not handled it yet.
func (in *Input) window() (size image.Point, contentScale float64) {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.size, in.contentScale
}

// post queues e, interrupts any work that can wait, and wakes the viewer.
func (in *Input) post(e event) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.queue = append(in.queue, e)
	if in.interrupt != nil {
		in.interrupt()
	}
	select {
	case in.arrived <- struct{}{}:
	default: // a token is there already
	}
}

// take empties the queue, and returns its events in order.
func (in *Input) take() []event {
	in.mu.Lock()
	defer in.mu.Unlock()
	events := in.queue
	in.queue = nil
	return events
}

// interruptible returns a context that the next event cancels.
func (in *Input) interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	in.mu.Lock()
	defer in.mu.Unlock()
	ctx, cancel := context.WithCancel(ctx)
	in.interrupt = cancel
	return ctx, cancel
}

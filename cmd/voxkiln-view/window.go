//go:build cgo

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"log"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/voxkiln/voxkiln/cmd/internal/viewer"
	"github.com/voxkiln/voxkiln/vk"
)

const programName = "Voxkiln"

// openDisplay starts GLFW, or says why there is no display.
func openDisplay() error {
	// The binding gives the cause only to the standard logger.
	var logged bytes.Buffer
	oldOutput := log.Writer()
	log.SetOutput(&logged)
	defer log.SetOutput(oldOutput)

	started := startGLFW()
	if started {
		return nil
	}
	_, cause, _ := strings.Cut(strings.TrimSpace(logged.String()), "PlatformError: ")
	const advice = "'voxkiln render MODEL -o FILE.png' makes the same pictures without one"
	return fmt.Errorf("there is no display to open a window on (%s): %s", cause, advice)
}

// startGLFW reports whether GLFW has started. Without a display, the binding's Init returns
// no error and its next call panics, so startGLFW makes a harmless one to find out.
func startGLFW() (started bool) {
	defer func() { _ = recover() }() // started stays false
	err := glfw.Init()
	if err != nil {
		return false
	}
	glfw.DefaultWindowHints()
	return true
}

func closeDisplay() { glfw.Terminate() }

// window is a [viewer.Display]. The methods of that interface may be called from any thread,
// and all others only from the program's first.
type window struct {
	*glfw.Window
	*vk.Swapchain
	input *viewer.Input

	pendingTitle     atomic.Pointer[string] // for the first thread to set
	wantsCapture     atomic.Bool            // for the first thread to carry out
	captured         bool                   // the pointer is hidden, and turns the first-person camera
	heldKeys         map[glfw.Key]string    // the names that they had when they went down
	cursorX, cursorY float64                // where the cursor last was, in screen units
}

// openWindow opens a window of size, whose events go to a new input.
func openWindow(size image.Point) (*window, error) {
	glfw.WindowHint(glfw.ClientAPI, glfw.NoAPI)
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	handle, err := glfw.CreateWindow(size.X, size.Y, programName, nil, nil)
	if err != nil || handle == nil {
		return nil, errors.Join(errors.New("cannot open a window"), err)
	}
	w := &window{Window: handle, input: viewer.NewInput(), heldKeys: map[glfw.Key]string{}}
	w.forwardEvents()
	w.onResize()
	return w, nil
}

// createSwapchain lets device draw in the window.
func (w *window) createSwapchain(device *vk.Device) error {
	surface, err := w.createSurface(device)
	if err != nil {
		return fmt.Errorf("the Vulkan driver cannot draw to this window system: %w", err)
	}
	w.Swapchain, err = device.NewSwapchain(surface)
	return err
}

// SetTitle puts title in the title bar. It may be called from any thread.
func (w *window) SetTitle(title string) {
	w.pendingTitle.Store(new(title + " - " + programName))
	glfw.PostEmptyEvent()
}

// CapturePointer hides the pointer and keeps it in the window, or frees it. It may be called
// from any thread.
func (w *window) CapturePointer(captured bool) {
	w.wantsCapture.Store(captured)
	glfw.PostEmptyEvent()
}

// updateCapture carries out the last [window.CapturePointer].
func (w *window) updateCapture() {
	captured := w.wantsCapture.Load()
	if captured == w.captured {
		return
	}
	w.captured = captured
	mode := glfw.CursorNormal
	if captured {
		mode = glfw.CursorDisabled
	}
	w.SetInputMode(glfw.CursorMode, mode)
	w.cursorX, w.cursorY = w.GetCursorPos() // the change moves the pointer
}

// handleEventsDuring runs work on another thread, and handles the window's events until it
// returns. Closing the window cancels the context that work gets.
func (w *window) handleEventsDuring(ctx context.Context, work func(context.Context)) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	var finished atomic.Bool
	var worker sync.WaitGroup
	worker.Go(func() {
		work(ctx)
		finished.Store(true)
		glfw.PostEmptyEvent() // wakes WaitEvents
	})
	for !finished.Load() {
		glfw.WaitEvents()
		if w.ShouldClose() {
			cancel()
		}
		w.updateCapture()
		title := w.pendingTitle.Swap(nil)
		if title != nil {
			w.Window.SetTitle(*title)
		}
	}
	worker.Wait() // GLFW must not end before the worker's last call to it
}

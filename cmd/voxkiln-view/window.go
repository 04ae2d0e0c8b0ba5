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
	"sync/atomic"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/voxkiln/voxkiln/cmd/internal/viewer"
	"github.com/voxkiln/voxkiln/vk"
)

const programName = "Voxkiln"

// openDisplay starts GLFW. Its binding only logs why it could not, and panics at the
// next call.
func openDisplay() (err error) {
	var complaint bytes.Buffer
	defer log.SetOutput(log.Writer())
	log.SetOutput(&complaint)
	defer func() {
		if recover() != nil || err != nil {
			_, cause, _ := strings.Cut(strings.TrimSpace(complaint.String()), "PlatformError: ")
			err = fmt.Errorf("there is no display to open a window on (%s): 'voxkiln render MODEL -o FILE.png' makes the same pictures without one", cause)
		}
	}()
	if err = glfw.Init(); err == nil {
		glfw.DefaultWindowHints()
	}
	return err
}

func closeDisplay() { glfw.Terminate() }

// window is a [viewer.Display]. Only that interface is for other threads than the first.
type window struct {
	*glfw.Window
	*vk.Swapchain
	input   *viewer.Input
	title   atomic.Pointer[string] // that is yet to be set
	pointer [2]float64
}

func openWindow(size image.Point, input *viewer.Input) (*window, error) {
	if !glfw.VulkanSupported() {
		return nil, fmt.Errorf("%w: install your GPU's Vulkan driver", vk.ErrNoDevice)
	}
	glfw.WindowHint(glfw.ClientAPI, glfw.NoAPI)
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	made, err := glfw.CreateWindow(size.X, size.Y, programName, nil, nil)
	if err != nil || made == nil {
		return nil, errors.Join(errors.New("cannot open a window"), err)
	}
	w := &window{Window: made, input: input}
	w.listen()
	w.resized()
	return w, nil
}

// attach gives the window a swapchain.
func (w *window) attach(device *vk.Device) error {
	// The binding takes the instance as a pointer, and gives the address of the surface.
	instance := device.Host().Instance
	address, err := w.CreateWindowSurface(*(**byte)(unsafe.Pointer(&instance)), nil)
	if err != nil {
		return fmt.Errorf("the Vulkan driver cannot draw to this window system: %w", err)
	}
	w.Swapchain, err = device.NewSwapchain(**(**uint64)(unsafe.Pointer(&address)))
	return err
}

// SetTitle may be called from any thread.
func (w *window) SetTitle(title string) {
	w.title.Store(new(title + " - " + programName))
	glfw.PostEmptyEvent()
}

// serve handles the window's events while work runs on another thread. Closing the window
// cancels it.
func (w *window) serve(ctx context.Context, work func(context.Context)) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var finished atomic.Bool
	woken := make(chan struct{})
	go func() {
		work(ctx)
		finished.Store(true)
		glfw.PostEmptyEvent()
		close(woken)
	}()
	for !finished.Load() {
		if glfw.WaitEvents(); w.ShouldClose() {
			cancel()
		}
		if title := w.title.Swap(nil); title != nil {
			w.Window.SetTitle(*title)
		}
	}
	<-woken
}

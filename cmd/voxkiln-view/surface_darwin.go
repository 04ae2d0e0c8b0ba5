//go:build cgo

package main

import (
	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/voxkiln/voxkiln/cmd/internal/cocoa"
	"github.com/voxkiln/voxkiln/vk"
)

// No call here may ask GLFW about Vulkan: it would miss Homebrew's loader, or open a second one.

// surfaceExtensions returns the instance extensions that createSurface needs.
func (w *window) surfaceExtensions() ([]string, error) {
	return []string{"VK_KHR_surface", "VK_EXT_metal_surface"}, nil
}

// createSurface returns a VkSurfaceKHR for the window.
func (w *window) createSurface(device *vk.Device) (uint64, error) {
	layer, err := cocoa.AddLayer(uintptr(w.GetCocoaWindow()))
	if err != nil {
		return 0, err
	}
	scale, _ := w.GetContentScale()
	layer.SetScale(float64(scale))
	w.SetContentScaleCallback(func(_ *glfw.Window, scale, _ float32) {
		layer.SetScale(float64(scale))
		w.onResize()
	})
	return device.NewMetalSurface(uintptr(layer))
}

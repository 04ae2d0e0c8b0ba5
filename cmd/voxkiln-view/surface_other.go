//go:build cgo && !darwin

package main

import (
	"fmt"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/voxkiln/voxkiln/vk"
)

// GLFW opens the Vulkan loader by the same name as package vk, so the two share one.

// surfaceExtensions returns the instance extensions that createSurface needs.
func (w *window) surfaceExtensions() ([]string, error) {
	if !glfw.VulkanSupported() {
		return nil, fmt.Errorf("%w: install your GPU's Vulkan driver", vk.ErrNoDevice)
	}
	return w.GetRequiredInstanceExtensions(), nil
}

// createSurface returns a VkSurfaceKHR for the window.
func (w *window) createSurface(device *vk.Device) (uint64, error) {
	// The binding wants the VkInstance as a Go pointer, and returns the address of the VkSurfaceKHR.
	instance := device.Host().Instance
	instancePointer := *(**byte)(unsafe.Pointer(&instance))
	surfaceAddress, err := w.CreateWindowSurface(instancePointer, nil)
	if err != nil {
		return 0, err
	}
	return **(**uint64)(unsafe.Pointer(&surfaceAddress)), nil
}

package vk

import (
	"errors"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// The failures that [errors.Is] tells apart.
var (
	// ErrNoDevice means that there is no driver, or none that matches the request.
	ErrNoDevice = errors.New("no usable Vulkan device")

	// ErrDeviceLost means that the device is gone. All that is left to do is to close it.
	ErrDeviceLost = raw.ErrDeviceLost

	// ErrOutOfMemory means that an allocation failed, or would pass a limit.
	ErrOutOfMemory = raw.ErrOutOfMemory

	// ErrValidation means that the validation layer reported a message.
	ErrValidation = errors.New("validation message")
)

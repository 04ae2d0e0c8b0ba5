package raw

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/internal/fault"
)

// The kinds of failure that callers can act on.
var (
	ErrDeviceLost  = errors.New("the Vulkan device was lost")
	ErrOutOfMemory = errors.New("out of device memory")
)

// Error returns the result's name in the Vulkan specification.
func (r Result) Error() string {
	if name, known := resultNames[r]; known {
		return name
	}
	return fmt.Sprintf("VkResult %d", int32(r))
}

// Is reports whether r is of the given kind, [ErrDeviceLost] or [ErrOutOfMemory].
func (r Result) Is(kind error) bool {
	switch r {
	case ErrorDeviceLost:
		return kind == ErrDeviceLost
	case ErrorOutOfHostMemory, ErrorOutOfDeviceMemory, ErrorOutOfPoolMemory, ErrorMemoryMapFailed, ErrorTooManyObjects:
		return kind == ErrOutOfMemory
	}
	return false
}

// check returns an error that names the command and wraps any result but success.
func check(command string, result Result) error {
	if result == Success {
		return nil
	}
	return fmt.Errorf("%s: %w", command, result)
}

// injected returns the failure that a test has arranged for command, or nil.
func injected(command string) error { return check(command, Result(fault.Before(command))) }

package engine

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/engine/internal/dynamic"
	"github.com/voxkiln/voxkiln/engine/internal/frame"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
)

// The failures that [errors.Is] tells apart, besides those of package vk and of a context.
var (
	// ErrOptions means that the options contradict each other or are out of range.
	ErrOptions = errors.New("invalid options")

	// ErrNoTriangles means that a scene has no surface to voxelize.
	ErrNoTriangles = prepare.ErrNoTriangles

	// ErrMismatch means that [Options.Verify] found the device's result to be wrong.
	ErrMismatch = verify.ErrMismatch

	// ErrTooLarge means that the work cannot fit the memory that it may use.
	ErrTooLarge = frame.ErrTooLarge

	// ErrNoInstance means that a world does not hold the instance or the mesh that a call names.
	ErrNoInstance = dynamic.ErrNoInstance

	// ErrClosed means that the engine, the world or the exhibit was closed.
	ErrClosed = errors.New("already closed")
)

// invalid returns an error that matches [ErrOptions].
func invalid(format string, values ...any) error {
	return fmt.Errorf("%w: %s", ErrOptions, fmt.Sprintf(format, values...))
}

// oneOf returns an error that matches [ErrOptions] unless value is empty or among known.
func oneOf[T ~string](what string, value T, known ...T) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	names := make([]string, len(known))
	for i, name := range known {
		names[i] = string(name)
	}
	return invalid("unknown %s %q: use one of %s", what, value, strings.Join(names, ", "))
}

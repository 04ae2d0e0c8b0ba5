// Package engine turns triangle scenes into sparse voxel trees with Vulkan.
//
// Load a scene with package format, or build one with package scene; hand it to
// [Engine.Voxelize]; and read or save the volume that comes back.
package engine

import (
	"errors"
	"fmt"
	"sync"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
	"github.com/voxkiln/voxkiln/vk"
)

// The failures that [errors.Is] tells apart, besides those of package vk and of a
// context.
var (
	// ErrOptions means that the options contradict each other or are out of range.
	ErrOptions = errors.New("invalid options")

	// ErrNoTriangles means that a scene has no surface to voxelize.
	ErrNoTriangles = errors.New("no triangles to voxelize")

	// ErrMismatch means that verifying found the device's result to be wrong.
	ErrMismatch = verify.ErrMismatch

	// ErrTooLarge means that the work cannot fit the memory that it may use.
	ErrTooLarge = errors.New("the job is too large")

	// ErrNoInstance means that a world does not hold what a call names.
	ErrNoInstance = errors.New("no such instance")

	// ErrClosed means that the engine or the world was closed.
	ErrClosed = errors.New("already closed")
)

// tooLarge marks the error of a buffer that would pass a limit.
func tooLarge(err error) error {
	if errors.Is(err, pass.ErrOverLimit) && !errors.Is(err, ErrTooLarge) {
		return fmt.Errorf("%w: %w; allow more memory, or lower the resolution", ErrTooLarge, err)
	}
	return err
}

// Config says which device an engine runs on. The zero Config takes the best one.
type Config struct {
	// Device is a part of a device's name, or its index in [vk.Devices].
	Device string

	// Validate runs the Khronos validation layer, and turns its messages into
	// errors that match [vk.ErrValidation].
	Validate bool

	// CacheDir is a folder in which compiled pipelines are kept between runs.
	// They are not kept if it is empty.
	CacheDir string
}

// Engine is a Vulkan device and the pipelines on it. It is safe for concurrent use.
type Engine struct {
	mu        sync.RWMutex    // held for reading by work, and for writing by Close
	pipelines *pass.Pipelines // nil once closed

	device *vk.Device
	owned  bool // closing the engine closes the device
	info   vk.Info
	worlds sync.Map // those that are open, and exhibits, as keys
}

// New opens a device. Pipelines are compiled when they are first needed.
func New(config Config) (*Engine, error) {
	device, err := vk.Open(vk.Config{Device: config.Device, Validate: config.Validate, CacheDir: config.CacheDir})
	if err != nil {
		return nil, err
	}
	e := NewOn(device)
	e.owned = true
	return e, nil
}

// NewOn returns an engine on a device that the caller has opened or adopted, and
// closes after the engine.
func NewOn(device *vk.Device) *Engine {
	return &Engine{pipelines: pass.NewPipelines(device), device: device, info: device.Info()}
}

// Device returns the engine's device, for the host's own work.
func (e *Engine) Device() *vk.Device { return e.device }

// Info describes the engine's device.
func (e *Engine) Info() vk.Info { return e.info }

// Close waits for running calls, and frees the engine and its worlds. A second call does nothing.
func (e *Engine) Close() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.pipelines == nil {
		return nil
	}
	for w := range e.worlds.Range {
		w.(interface{ release() }).release()
	}
	e.pipelines.Release()
	if e.pipelines = nil; !e.owned {
		return nil
	}
	return e.device.Close()
}

// use runs work unless the engine is closed, and keeps it open meanwhile.
func (e *Engine) use(work func(*pass.Pipelines) error) error {
	e.mu.RLock()
	defer e.mu.RUnlock()
	if e.pipelines == nil {
		return ErrClosed
	}
	return work(e.pipelines)
}

package engine

import (
	"sync"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/vk"
)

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

	device     *vk.Device
	ownsDevice bool
	info       vk.Info
	children   sync.Map // the worlds and exhibits that are open, as keys
}

// noCompare keeps a struct from being comparable, which would be a promise that its later
// fields had to keep.
type noCompare [0]func()

// child is a world or an exhibit, which is closed with its engine.
type child interface{ release() }

// New opens the device that config names, and returns an engine on it. Pipelines are
// compiled when they are first needed. Close the engine.
func New(config Config) (*Engine, error) {
	device, err := vk.Open(vk.Config{Device: config.Device, Validate: config.Validate, CacheDir: config.CacheDir})
	if err != nil {
		return nil, err
	}
	e := NewOn(device)
	e.ownsDevice = true
	return e, nil
}

// NewOn returns an engine on device, which the caller has opened or adopted. Close the
// engine first, and then device.
func NewOn(device *vk.Device) *Engine {
	return &Engine{pipelines: pass.NewPipelines(device), device: device, info: device.Info()}
}

// Device returns the engine's device, for the host's own work.
func (e *Engine) Device() *vk.Device { return e.device }

// Info describes the engine's device.
func (e *Engine) Info() vk.Info { return e.info }

// Close waits for running calls, and frees the engine with its worlds and exhibits. A
// second call does nothing.
func (e *Engine) Close() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.pipelines == nil {
		return nil
	}
	for open := range e.children.Range {
		open.(child).release()
	}
	e.children.Clear()
	e.pipelines.Release()
	e.pipelines = nil
	if e.ownsDevice {
		return e.device.Close()
	}
	return nil
}

// whileOpen runs work unless the engine is closed, and keeps it open meanwhile.
func (e *Engine) whileOpen(work func() error) error {
	e.mu.RLock()
	defer e.mu.RUnlock()
	if e.pipelines == nil {
		return ErrClosed
	}
	return work()
}

// closeChild releases c, unless closing the engine has done so.
func (e *Engine) closeChild(c child) {
	_ = e.whileOpen(func() error {
		e.children.Delete(c)
		c.release()
		return nil
	})
}

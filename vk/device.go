package vk

import (
	"errors"
	"fmt"
	"sync"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// portabilitySubsetExtension must be enabled on a device that has it.
const portabilitySubsetExtension = "VK_KHR_portability_subset"

// Config says which device to open, and how. The zero Config takes the best one.
type Config struct {
	// Device is a part of a device's name, in any letter case, or its [Info.Index].
	// Empty matches every device.
	Device string

	// Validate turns on the Khronos validation layer with synchronization checks.
	// Its messages come back from [Commands.Wait] and [Device.Close], as [ErrValidation].
	Validate bool

	// CacheDir is a folder in which compiled pipelines are kept between runs.
	// They are not kept if it is empty.
	CacheDir string

	// WindowExtensions, unless empty, are the instance extensions that a window system
	// needs for its surfaces. The device can then have a [Swapchain].
	WindowExtensions []string
}

// Device is an open Vulkan device with one queue. It is safe for concurrent use,
// except for [Device.Close].
type Device struct {
	api      *raw.API
	instance *instance // nil once the device is closed
	physical *physicalDevice
	handle   raw.Device
	memory   allocator
	cache    pipelineCache
	counters trafficCounters

	canPresent bool // it was opened with window extensions
	adopted    bool // the instance and the device belong to a [Host]

	queueMu sync.Locker
	queue   raw.Queue

	transferMu sync.Mutex
	transfers  *Commands // reads and writes buffers that cannot be mapped; made on first use
}

// Open opens the best device that matches config. It prefers a discrete GPU, and
// takes a CPU driver last. If none matches, the error is [ErrNoDevice]. The caller
// must close the device.
func Open(config Config) (*Device, error) {
	in, err := newInstance(config)
	if err != nil {
		return nil, err
	}
	d := &Device{api: in.api, instance: in, queueMu: &sync.Mutex{}}
	if err := d.create(config); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

func (d *Device) create(config Config) error {
	found, err := d.instance.physicalDevices()
	if err != nil {
		return err
	}
	d.physical, err = choose(found, config.Device)
	if err != nil {
		return err
	}
	d.canPresent = len(config.WindowExtensions) > 0
	extensions, err := d.neededExtensions()
	if err != nil {
		return err
	}
	if err := d.createLogicalDevice(extensions); err != nil {
		return err
	}
	d.api.GetDeviceQueue(d.handle, d.physical.queueFamily, 0, &d.queue)
	d.memory.device = d
	return d.cache.open(d, config.CacheDir)
}

func (d *Device) neededExtensions() ([]string, error) {
	available := d.physical.extensions
	var extensions []string
	if hasExtension(available, portabilitySubsetExtension) {
		extensions = append(extensions, portabilitySubsetExtension)
	}
	if d.physical.memory.hasBudget {
		extensions = append(extensions, memoryBudgetExtension)
	}
	if d.canPresent {
		if !hasExtension(available, swapchainExtension) {
			return nil, fmt.Errorf("%w: %s cannot draw to a window: choose another", ErrNoDevice, d.physical.Name)
		}
		extensions = append(extensions, swapchainExtension)
	}
	return extensions, nil
}

func (d *Device) createLogicalDevice(extensions []string) error {
	priority := float32(1)
	info := raw.DeviceCreateInfo{
		QueueCreateInfoCount: 1,
		QueueCreateInfos: &raw.DeviceQueueCreateInfo{
			QueueFamilyIndex: d.physical.queueFamily,
			QueueCount:       1,
			QueuePriorities:  &priority,
		},
		EnabledExtensionCount: uint32(len(extensions)),
		EnabledExtensionNames: raw.CStrings(extensions),
		EnabledFeatures: &raw.PhysicalDeviceFeatures{
			FragmentStoresAndAtomics:       bool32(d.physical.Features.FragmentStores),
			GeometryShader:                 bool32(d.physical.Features.GeometryShaders),
			VertexPipelineStoresAndAtomics: bool32(d.instance.mode.assisted),
		},
	}
	var handle raw.Device
	if err := d.api.CreateDevice(d.physical.handle, &info, &handle); err != nil {
		return err
	}
	d.handle = handle
	return nil
}

// Info describes the device.
func (d *Device) Info() Info { return d.physical.Info }

// Close closes the device, after all that it created has been released. It returns
// any validation message that is left, such as one about an object that was not
// released. A second call does nothing.
func (d *Device) Close() error {
	in := d.instance
	if in == nil {
		return nil
	}
	if d.handle != 0 {
		d.transfers.Release()
		d.cache.close(d)
	}
	d.instance = nil
	if d.adopted {
		return nil
	}
	defer in.release()
	if d.handle != 0 {
		d.api.DestroyDevice(d.handle)
	}
	return in.validator.takeMessages()
}

// waitIdle returns when the queue has no work left.
func (d *Device) waitIdle() {
	d.queueMu.Lock()
	defer d.queueMu.Unlock()
	_ = d.api.QueueWaitIdle(d.queue) // a lost device is idle too
}

func bool32(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

// create runs a command that makes an object. A failed command may leave rubbish
// in its output, so the handle is stored only on success.
func create[H ~uint64, I comparable](d *Device, command func(raw.Device, *I, *H) error, info *I, handle *H) error {
	var made H
	if err := command(d.handle, info, &made); err != nil {
		return err
	}
	*handle = made
	return nil
}

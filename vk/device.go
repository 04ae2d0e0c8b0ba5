// Package vk is a small layer over Vulkan for programs that mostly compute. It
// owns memory, descriptors and barriers, so that a pass reads like its
// algorithm: fill, dispatch, dispatch, draw. It knows nothing of voxels, and
// needs no cgo.
//
// A [Device] is safe for concurrent use. What it creates is not, and must be
// released before the device is closed and after the work that uses it is done.
// Releasing nil, or releasing twice, does nothing.
package vk

import (
	"errors"
	"fmt"
	"sync"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Config says which device to open, and how. The zero Config takes the best one.
type Config struct {
	// Device is a part of a device's name, in any letter case, or its index.
	Device string

	// Validate turns on the Khronos validation layer with synchronization checks.
	// Its messages come back from [Commands.Wait] and [Device.Close].
	Validate bool

	// CacheDir is a folder in which compiled pipelines are kept between runs.
	// They are not kept if it is empty.
	CacheDir string

	// WindowExtensions, unless empty, are the instance extensions that a window system
	// needs for its surfaces. The device can then have a [Swapchain].
	WindowExtensions []string
}

// Device is an open Vulkan device with one queue.
type Device struct {
	api      *raw.API
	instance *instance
	physical *physical
	handle   raw.Device
	memory   allocator
	cache    pipelineCache

	presents bool // it was opened with window extensions
	adopted  bool // the instance and the device are the host's

	queueMu sync.Locker
	queue   raw.Queue

	transferMu sync.Mutex
	transfers  *Commands // for buffers that the host cannot map
}

// Open opens a device. It prefers a discrete GPU, and takes a CPU driver last.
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
	if d.physical, err = choose(found, config.Device); err != nil {
		return err
	}
	available, err := raw.Enumerate(func(count *uint32, items *raw.ExtensionProperties) error {
		return d.api.EnumerateDeviceExtensionProperties(d.physical.handle, nil, count, items)
	})
	if err != nil {
		return err
	}
	var extensions []string
	if name := "VK_KHR_portability_subset"; hasExtension(available, name) {
		extensions = append(extensions, name) // must be enabled where it exists
	}
	if d.presents = len(config.WindowExtensions) > 0; d.presents {
		if !hasExtension(available, swapchainExtension) {
			return fmt.Errorf("%w: %s cannot draw to a window: choose another", ErrNoDevice, d.physical.Name)
		}
		extensions = append(extensions, swapchainExtension)
	}
	priority := float32(1)
	info := raw.DeviceCreateInfo{
		QueueCreateInfoCount:  1,
		QueueCreateInfos:      &raw.DeviceQueueCreateInfo{QueueFamilyIndex: d.physical.family, QueueCount: 1, QueuePriorities: &priority},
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
	d.api.GetDeviceQueue(d.handle, d.physical.family, 0, &d.queue)
	d.memory.device = d
	return d.cache.open(d, config.CacheDir)
}

// Info describes the device.
func (d *Device) Info() Info { return d.physical.Info }

// Close closes the device, and returns any validation message that is left, such
// as one about an object that was not released. A second call does nothing.
func (d *Device) Close() error {
	if d.instance == nil {
		return nil
	}
	if d.handle != 0 {
		d.transfers.Release()
		d.cache.close(d)
	}
	in := d.instance
	if d.instance = nil; d.adopted {
		return nil
	}
	defer in.release()
	if d.handle != 0 {
		d.api.DestroyDevice(d.handle)
	}
	return in.validator.take()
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
	err := command(d.handle, info, &made)
	if err == nil {
		*handle = made
	}
	return err
}

package vk

import (
	"errors"
	"fmt"
	"sync"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Host is a Vulkan device that another part of the program, the host, has opened
// through the system's loader and for Vulkan 1.1 or later.
type Host struct {
	// Instance, PhysicalDevice, Device and Queue are the host's VkInstance,
	// VkPhysicalDevice, VkDevice and VkQueue. None may be 0.
	Instance, PhysicalDevice, Device, Queue uintptr

	// QueueFamily is the index of Queue's family, which must take compute work.
	QueueFamily int

	// FragmentStores and GeometryShaders say whether the host enabled
	// fragmentStoresAndAtomics and geometryShader when it created Device.
	FragmentStores, GeometryShaders bool

	// QueueLock, unless nil, is held around every use of the queue. Without it, the
	// host must leave the queue alone during calls that submit work.
	QueueLock sync.Locker
}

// Adopt returns a Device that works on the handles in host. The caller must close
// it before those are destroyed. Closing it leaves the host's device open.
func Adopt(host Host) (*Device, error) {
	if host.Instance == 0 || host.PhysicalDevice == 0 || host.Device == 0 || host.Queue == 0 {
		return nil, errors.New("to adopt a device, give its instance, physical device, device and queue")
	}
	api, err := raw.Load(raw.Instance(host.Instance))
	if err != nil {
		return nil, noDriver(err)
	}
	in := &instance{api: api, handle: raw.Instance(host.Instance)}
	p, err := in.describe(raw.PhysicalDevice(host.PhysicalDevice))
	if err != nil {
		return nil, err
	}
	p.useQueueFamily(in.queueFamilies(p.handle), max(host.QueueFamily, 0))
	if p.Unusable != "" {
		return nil, fmt.Errorf("%w: %s cannot be used, because %s", ErrNoDevice, p.Name, p.Unusable)
	}
	p.Features.FragmentStores = p.Features.FragmentStores && host.FragmentStores
	p.Features.GeometryShaders = p.Features.GeometryShaders && host.GeometryShaders

	d := &Device{
		api:      api,
		instance: in,
		physical: p,
		handle:   raw.Device(host.Device),
		queue:    raw.Queue(host.Queue),
		queueMu:  host.QueueLock,
		adopted:  true,
	}
	if d.queueMu == nil {
		d.queueMu = &sync.Mutex{}
	}
	d.memory.device = d
	if err := d.cache.open(d, ""); err != nil {
		return nil, err
	}
	return d, nil
}

// Host returns the device's handles, for use with another Vulkan binding. They are
// valid until the device is closed. Hold [Host.QueueLock] while using the queue.
func (d *Device) Host() Host {
	return Host{
		Instance:        uintptr(d.instance.handle),
		PhysicalDevice:  uintptr(d.physical.handle),
		Device:          uintptr(d.handle),
		Queue:           uintptr(d.queue),
		QueueFamily:     int(d.physical.queueFamily),
		FragmentStores:  d.physical.Features.FragmentStores,
		GeometryShaders: d.physical.Features.GeometryShaders,
		QueueLock:       d.queueMu,
	}
}

// Handle returns the VkBuffer, which b still owns. It is 0 if b is nil or released.
func (b *Buffer) Handle() uint64 {
	if b == nil {
		return 0
	}
	return uint64(b.handle)
}

// Handle returns the VkCommandBuffer that is being recorded, or 0 outside a recording. It
// stays the same for the rest of the recording, which is then never split.
func (c *Commands) Handle() uintptr {
	c.pinned = true
	return uintptr(c.recording)
}

// BeginIn starts a recording in commandBuffer, a VkCommandBuffer that the host is
// recording and that is outside a render pass. Like [Commands.Begin], it first waits
// for the last submission.
//
// End the recording with [Commands.End], not [Commands.Submit]. The next Begin,
// BeginIn, Wait or Release must come after the host has run commandBuffer.
func (c *Commands) BeginIn(commandBuffer uintptr) {
	c.resetRecording()
	c.inHost = true
	c.recording = raw.CommandBuffer(commandBuffer)
	if commandBuffer == 0 {
		c.Fail(errors.New("the host's command buffer is null"))
	}
	if c.err != nil {
		return
	}
	c.fullBarrier() // after the host's earlier commands
}

// End ends a recording that [Commands.BeginIn] started, and returns its first error.
// The host's later commands see all its results.
func (c *Commands) End() error {
	c.err = c.finishBuffer()
	c.closeLabel() // a recording that has stopped must not leave one open for the host
	c.abandon()
	c.handedToHost = c.err == nil
	return c.err
}

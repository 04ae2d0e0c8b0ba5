package vk

import (
	"errors"
	"fmt"
	"sync"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Host is a Vulkan device that another part of the program has opened, through
// the system's loader and for Vulkan 1.1 or later.
type Host struct {
	Instance, PhysicalDevice, Device, Queue uintptr
	QueueFamily                             int // that of Queue, which must take compute work

	// What the host enabled when it created the device: fragmentStoresAndAtomics
	// and geometryShader.
	FragmentStores, GeometryShaders bool

	// QueueLock, unless nil, is held around every use of the queue. Without it, the
	// host must leave the queue alone during calls that submit work.
	QueueLock sync.Locker
}

// Adopt returns a Device on the host's own. Closing it leaves the host's open.
func Adopt(host Host) (*Device, error) {
	if host.Instance == 0 || host.PhysicalDevice == 0 || host.Device == 0 || host.Queue == 0 {
		return nil, errors.New("to adopt a device, give its instance, physical device, device and queue")
	}
	api, err := raw.Load(raw.Instance(host.Instance))
	if err != nil {
		return nil, noDriver(err)
	}
	in := &instance{api: api, handle: raw.Instance(host.Instance)}
	p := in.describe(raw.PhysicalDevice(host.PhysicalDevice))
	if p.useFamily(in.queueFamilies(p.handle), max(host.QueueFamily, 0)); p.Unusable != "" {
		return nil, fmt.Errorf("%w: %s cannot be used, because %s", ErrNoDevice, p.Name, p.Unusable)
	}
	p.Features.FragmentStores = p.Features.FragmentStores && host.FragmentStores
	p.Features.GeometryShaders = p.Features.GeometryShaders && host.GeometryShaders

	d := &Device{api: api, instance: in, physical: p, handle: raw.Device(host.Device), queue: raw.Queue(host.Queue), queueMu: host.QueueLock, adopted: true}
	if d.queueMu == nil {
		d.queueMu = &sync.Mutex{}
	}
	d.memory.device = d
	if err := d.cache.open(d, ""); err != nil {
		return nil, err
	}
	return d, nil
}

// Host returns the device's handles, for use with another Vulkan binding.
func (d *Device) Host() Host {
	features := d.physical.Features
	return Host{
		Instance: uintptr(d.instance.handle), PhysicalDevice: uintptr(d.physical.handle), Device: uintptr(d.handle),
		Queue: uintptr(d.queue), QueueFamily: int(d.physical.family), QueueLock: d.queueMu,
		FragmentStores: features.FragmentStores, GeometryShaders: features.GeometryShaders,
	}
}

// Handle returns the VkBuffer, or 0 for nil.
func (b *Buffer) Handle() uint64 {
	if b == nil {
		return 0
	}
	return uint64(b.handle)
}

// Handle returns the VkCommandBuffer that is being recorded, or 0 outside a recording.
func (c *Commands) Handle() uintptr { return uintptr(c.recording) }

// BeginIn is [Commands.Begin] for a VkCommandBuffer that the host is recording,
// outside a render pass. End with [Commands.End], and not [Commands.Submit]. The
// next Begin, BeginIn, Wait or Release must come after the host has run it.
func (c *Commands) BeginIn(commandBuffer uintptr) {
	if c.err = c.Wait(); commandBuffer == 0 {
		c.check(errors.New("the host's command buffer is null"))
	}
	c.start(raw.CommandBuffer(commandBuffer))
}

// End ends a recording in the host's command buffer, whose later commands see all
// its results.
func (c *Commands) End() error {
	c.lent = c.finish() == nil
	return c.err
}

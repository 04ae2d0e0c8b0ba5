package vk

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const swapchainExtension = "VK_KHR_swapchain"

// Swapchain shows pixels in a window. It follows the window's size by itself.
type Swapchain struct {
	device   *Device
	surface  raw.SurfaceKHR
	commands *Commands
	acquired raw.Fence
	sources  []*image // one for each layer

	handle raw.SwapchainKHR
	extent raw.Extent2D
	images []raw.Image
	drawn  []raw.Semaphore // one for each image
	stale  bool
}

// NewSwapchain takes over a VkSurfaceKHR of the instance in [Device.Host], even if it
// fails. The device must have been opened with [Config.WindowExtensions].
func (d *Device) NewSwapchain(surface uint64) (*Swapchain, error) {
	if !d.presents || surface == 0 {
		return nil, errors.New("a swapchain needs a surface, and a device that was opened with window extensions")
	}
	s := &Swapchain{device: d, surface: raw.SurfaceKHR(surface), stale: true}
	var supported uint32
	err := d.api.GetPhysicalDeviceSurfaceSupportKHR(d.physical.handle, d.physical.family, s.surface, &supported)
	if err == nil && supported == 0 {
		err = fmt.Errorf("%w: %s cannot draw to this window: choose another", ErrNoDevice, d.physical.Name)
	}
	if err == nil {
		s.commands, err = d.NewCommands()
	}
	if err == nil {
		err = create(d, d.api.CreateFence, &raw.FenceCreateInfo{}, &s.acquired)
	}
	if err != nil {
		s.Release()
		return nil, err
	}
	return s, nil
}

// fit makes the images as large as the window, and reports whether that has any pixels.
// Some window systems leave the size to the program, which then takes the wanted one.
func (s *Swapchain) fit(wanted raw.Extent2D) (visible bool, err error) {
	d := s.device
	var can raw.SurfaceCapabilitiesKHR
	if err := d.api.GetPhysicalDeviceSurfaceCapabilitiesKHR(d.physical.handle, s.surface, &can); err != nil {
		return false, err
	}
	extent := can.CurrentExtent
	if extent.Width == math.MaxUint32 {
		extent.Width = min(max(wanted.Width, can.MinImageExtent.Width), can.MaxImageExtent.Width)
		extent.Height = min(max(wanted.Height, can.MinImageExtent.Height), can.MaxImageExtent.Height)
	}
	if extent.Width == 0 || extent.Height == 0 {
		return false, nil
	}
	if s.stale || extent != s.extent {
		err = s.rebuild(can, extent)
	}
	return err == nil, err
}

func (s *Swapchain) rebuild(can raw.SurfaceCapabilitiesKHR, extent raw.Extent2D) error {
	d := s.device
	offered, err := raw.Enumerate(func(count *uint32, items *raw.SurfaceFormatKHR) error {
		return d.api.GetPhysicalDeviceSurfaceFormatsKHR(d.physical.handle, s.surface, count, items)
	})
	if err != nil {
		return err
	}
	// The bytes are sRGB already, so they must pass through as they are.
	i := slices.IndexFunc(offered, func(f raw.SurfaceFormatKHR) bool {
		return (f.Format == raw.FormatB8G8R8A8Unorm || f.Format == raw.FormatR8G8B8A8Unorm) && f.ColorSpace == raw.ColorSpaceSrgbNonlinearKHR
	})
	if i < 0 || can.SupportedUsageFlags&raw.ImageUsageTransferDstBit == 0 {
		return errors.New("the window cannot take copies of 8-bit colours")
	}
	s.releaseImages()
	info := raw.SwapchainCreateInfoKHR{
		Surface: s.surface, MinImageCount: min(max(can.MinImageCount, 2), cmp.Or(can.MaxImageCount, math.MaxUint32)),
		ImageFormat: offered[i].Format, ImageColorSpace: offered[i].ColorSpace, ImageExtent: extent, ImageArrayLayers: 1,
		ImageUsage: raw.ImageUsageTransferDstBit, PreTransform: can.CurrentTransform, PresentMode: raw.PresentModeFifoKHR, Clipped: 1,
		CompositeAlpha: can.SupportedCompositeAlpha & -can.SupportedCompositeAlpha, // opaque, if it can be
	}
	if err := create(d, d.api.CreateSwapchainKHR, &info, &s.handle); err != nil {
		return err
	}
	s.images, err = raw.Enumerate(func(count *uint32, items *raw.Image) error {
		return d.api.GetSwapchainImagesKHR(d.handle, s.handle, count, items)
	})
	s.drawn = make([]raw.Semaphore, len(s.images))
	for i := 0; i < len(s.drawn) && err == nil; i++ {
		err = create(d, d.api.CreateSemaphore, &raw.SemaphoreCreateInfo{}, &s.drawn[i])
	}
	s.extent, s.stale = extent, err != nil
	return err
}

func (s *Swapchain) releaseImages() {
	d := s.device
	d.queueMu.Lock()
	_ = d.api.QueueWaitIdle(d.queue) // a lost device is idle too
	d.queueMu.Unlock()
	d.api.DestroySwapchainKHR(d.handle, s.handle)
	for _, semaphore := range s.drawn {
		d.api.DestroySemaphore(d.handle, semaphore)
	}
	s.handle, s.images, s.drawn, s.stale = 0, nil, nil, true
}

// Release frees the swapchain and its surface.
func (s *Swapchain) Release() {
	if s == nil || s.device == nil {
		return
	}
	d := s.device
	s.commands.Release()
	s.releaseImages()
	for _, im := range s.sources {
		im.release(d)
	}
	d.api.DestroyFence(d.handle, s.acquired)
	d.api.DestroySurfaceKHR(d.instance.handle, s.surface)
	*s = Swapchain{}
}

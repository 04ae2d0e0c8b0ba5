package vk

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	swapchainExtension = "VK_KHR_swapchain"

	// extentLeftToProgram is the width of a surface whose window system does not set its size.
	extentLeftToProgram = math.MaxUint32
)

// Swapchain shows pixels in a window. It follows the window's size by itself.
type Swapchain struct {
	device   *Device // nil once the swapchain is released
	surface  raw.SurfaceKHR
	commands *Commands
	acquired raw.Fence // signalled when an image may be drawn to
	sources  []*image  // one for each [Layer]

	// What rebuild makes.
	handle raw.SwapchainKHR
	extent raw.Extent2D
	images []raw.Image
	drawn  []raw.Semaphore // one for each image, signalled when it may be presented
	stale  bool            // the next frame must rebuild first
}

// NewSwapchain returns a swapchain for surface, a VkSurfaceKHR of the instance in
// [Device.Host]. The caller must release the swapchain, which destroys surface.
//
// It is an error if surface is 0, or if the device was opened without
// [Config.WindowExtensions]. After any other failure, surface has been destroyed.
func (d *Device) NewSwapchain(surface uint64) (*Swapchain, error) {
	if !d.canPresent || surface == 0 {
		return nil, errors.New("a swapchain needs a surface, and a device that was opened with window extensions")
	}
	s := &Swapchain{device: d, surface: raw.SurfaceKHR(surface), stale: true}
	if err := s.create(); err != nil {
		s.Release()
		return nil, err
	}
	return s, nil
}

func (s *Swapchain) create() error {
	d := s.device
	var supported uint32
	err := d.api.GetPhysicalDeviceSurfaceSupportKHR(d.physical.handle, d.physical.queueFamily, s.surface, &supported)
	if err != nil {
		return err
	}
	if supported == 0 {
		return fmt.Errorf("%w: %s cannot draw to this window: choose another", ErrNoDevice, d.physical.Name)
	}
	s.commands, err = d.NewCommands()
	if err != nil {
		return err
	}
	return create(d, d.api.CreateFence, &raw.FenceCreateInfo{}, &s.acquired)
}

// NewMetalSurface returns a VkSurfaceKHR on layer, a CAMetalLayer, for [Device.NewSwapchain].
// The device must have been opened with [Config.WindowExtensions] VK_KHR_surface and
// VK_EXT_metal_surface. It spares a window library on macOS from finding the loader too.
func (d *Device) NewMetalSurface(layer uintptr) (uint64, error) {
	if !d.api.HasMetalSurfaces() || layer == 0 {
		return 0, errors.New("a Metal surface needs a layer, and a device that was opened with VK_EXT_metal_surface")
	}
	var surface raw.SurfaceKHR
	info := raw.MetalSurfaceCreateInfoEXT{Layer: layer}
	if err := d.api.CreateMetalSurfaceEXT(d.instance.handle, &info, &surface); err != nil {
		return 0, err
	}
	return uint64(surface), nil
}

// fitWindow makes the images as large as the window, and reports whether the window has
// any pixels. Where the window system leaves the size to the program, it takes wanted.
func (s *Swapchain) fitWindow(wanted raw.Extent2D) (visible bool, err error) {
	d := s.device
	var caps raw.SurfaceCapabilitiesKHR
	if err := d.api.GetPhysicalDeviceSurfaceCapabilitiesKHR(d.physical.handle, s.surface, &caps); err != nil {
		return false, err
	}
	extent := caps.CurrentExtent
	if extent.Width == extentLeftToProgram {
		extent.Width = clamp(wanted.Width, caps.MinImageExtent.Width, caps.MaxImageExtent.Width)
		extent.Height = clamp(wanted.Height, caps.MinImageExtent.Height, caps.MaxImageExtent.Height)
	}
	if extent.Width == 0 || extent.Height == 0 {
		return false, nil
	}
	if s.stale || extent != s.extent {
		if err := s.rebuild(caps, extent); err != nil {
			return false, err
		}
	}
	return true, nil
}

// rebuild replaces the images with new ones of the given extent.
func (s *Swapchain) rebuild(caps raw.SurfaceCapabilitiesKHR, extent raw.Extent2D) error {
	format, err := s.chooseFormat(caps)
	if err != nil {
		return err
	}
	s.releaseImages()

	imageCount := max(caps.MinImageCount, 2)
	if caps.MaxImageCount != 0 { // 0 means no limit
		imageCount = min(imageCount, caps.MaxImageCount)
	}
	// The lowest bit that is set, which is the opaque mode if the surface has that.
	compositeAlpha := caps.SupportedCompositeAlpha & -caps.SupportedCompositeAlpha
	info := raw.SwapchainCreateInfoKHR{
		Surface:          s.surface,
		MinImageCount:    imageCount,
		ImageFormat:      format.Format,
		ImageColorSpace:  format.ColorSpace,
		ImageExtent:      extent,
		ImageArrayLayers: 1,
		ImageUsage:       raw.ImageUsageTransferDstBit,
		PreTransform:     caps.CurrentTransform,
		CompositeAlpha:   compositeAlpha,
		PresentMode:      raw.PresentModeFifoKHR,
		Clipped:          1,
	}
	d := s.device
	if err := create(d, d.api.CreateSwapchainKHR, &info, &s.handle); err != nil {
		return err
	}
	s.images, err = raw.Enumerate(func(count *uint32, items *raw.Image) error {
		return d.api.GetSwapchainImagesKHR(d.handle, s.handle, count, items)
	})
	if err != nil {
		return err
	}
	s.drawn = make([]raw.Semaphore, len(s.images))
	for i := range s.drawn {
		if err := create(d, d.api.CreateSemaphore, &raw.SemaphoreCreateInfo{}, &s.drawn[i]); err != nil {
			return err
		}
	}
	s.extent = extent
	s.stale = false
	return nil
}

// chooseFormat returns a format that shows bytes as they are, because they are sRGB already.
func (s *Swapchain) chooseFormat(caps raw.SurfaceCapabilitiesKHR) (raw.SurfaceFormatKHR, error) {
	d := s.device
	offered, err := raw.Enumerate(func(count *uint32, items *raw.SurfaceFormatKHR) error {
		return d.api.GetPhysicalDeviceSurfaceFormatsKHR(d.physical.handle, s.surface, count, items)
	})
	if err != nil {
		return raw.SurfaceFormatKHR{}, err
	}
	i := slices.IndexFunc(offered, func(f raw.SurfaceFormatKHR) bool {
		isUnorm := f.Format == raw.FormatB8G8R8A8Unorm || f.Format == raw.FormatR8G8B8A8Unorm
		return isUnorm && f.ColorSpace == raw.ColorSpaceSrgbNonlinearKHR
	})
	takesCopies := (caps.SupportedUsageFlags & raw.ImageUsageTransferDstBit) != 0
	if i < 0 || !takesCopies {
		return raw.SurfaceFormatKHR{}, errors.New("the window cannot take copies of 8-bit colours")
	}
	return offered[i], nil
}

// releaseImages frees what rebuild made, and leaves the swapchain stale.
func (s *Swapchain) releaseImages() {
	d := s.device
	d.waitIdle()
	d.api.DestroySwapchainKHR(d.handle, s.handle)
	for _, semaphore := range s.drawn {
		d.api.DestroySemaphore(d.handle, semaphore)
	}
	s.handle = 0
	s.images = nil
	s.drawn = nil
	s.stale = true
}

func clamp[T int | uint32](value, low, high T) T { return min(max(value, low), high) }

// Release waits for the device's queue, and frees the swapchain and its surface.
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

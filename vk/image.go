package vk

import (
	"fmt"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Format is the type of an image's pixels. Every device can draw to all of them.
type Format int

// The formats of images.
const (
	RGBA8   Format = iota + 1 // four bytes, from 0 to 1
	RGBA16F                   // four half floats
	RGBA32F                   // four floats, which cannot be blended
	Depth16
	R8      // one byte, from 0 to 1
	Depth32 // a float, which Vulkan does not promise but every desktop driver has
)

func (f Format) isDepth() bool { return f == Depth16 || f == Depth32 }

var formats = map[Format]struct {
	raw   raw.Format
	bytes int
}{
	RGBA8:   {raw.FormatR8G8B8A8Unorm, 4},
	RGBA16F: {raw.FormatR16G16B16A16Sfloat, 8},
	RGBA32F: {raw.FormatR32G32B32A32Sfloat, 16},
	R8:      {raw.FormatR8Unorm, 1},
	Depth16: {raw.FormatD16Unorm, 2},
	Depth32: {raw.FormatD32Sfloat, 4},
}

// Extent is the size of a stack of layers, in pixels.
type Extent struct{ Width, Height, Layers int }

// image is a stack of layers to draw to. It stays in the general layout.
type image struct {
	format Format
	extent Extent
	handle raw.Image
	view   raw.ImageView
	memory allocation
}

func (im *image) create(d *Device) (err error) {
	if _, known := formats[im.format]; !known {
		return fmt.Errorf("unknown image format %d", im.format)
	}
	usage := raw.ImageUsageColorAttachmentBit
	if im.format.isDepth() {
		usage = raw.ImageUsageDepthStencilAttachmentBit
	}
	info := raw.ImageCreateInfo{
		ImageType:   raw.ImageType2D,
		Format:      formats[im.format].raw,
		Extent:      raw.Extent3D{Width: uint32(im.extent.Width), Height: uint32(im.extent.Height), Depth: 1},
		MipLevels:   1,
		ArrayLayers: uint32(im.extent.Layers),
		Samples:     raw.SampleCount1Bit,
		Usage:       usage | raw.ImageUsageTransferSrcBit | raw.ImageUsageTransferDstBit,
	}
	if err := create(d, d.api.CreateImage, &info, &im.handle); err != nil {
		return err
	}
	var need raw.MemoryRequirements
	d.api.GetImageMemoryRequirements(d.handle, im.handle, &need)
	if im.memory, err = d.memory.allocate(need, onDevice, false); err != nil {
		return err
	}
	if err := d.api.BindImageMemory(d.handle, im.handle, im.memory.block.handle, 0); err != nil {
		return err
	}
	view := raw.ImageViewCreateInfo{Image: im.handle, ViewType: raw.ImageViewType2DArray, Format: info.Format, SubresourceRange: im.whole()}
	return create(d, d.api.CreateImageView, &view, &im.view)
}

func (im *image) whole() raw.ImageSubresourceRange {
	aspect := raw.ImageAspectColorBit
	if im.format.isDepth() {
		aspect = raw.ImageAspectDepthBit
	}
	return raw.ImageSubresourceRange{AspectMask: aspect, LevelCount: 1, LayerCount: uint32(im.extent.Layers)}
}

func (im *image) release(d *Device) {
	d.api.DestroyImageView(d.handle, im.view)
	d.api.DestroyImage(d.handle, im.handle)
	d.memory.release(im.memory)
}

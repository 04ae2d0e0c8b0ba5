package vk

import (
	"fmt"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Format is the type of an image's pixels. Every device can draw to all of them, with
// one exception at [Depth32]. The zero Format is invalid.
type Format int

// The formats of images.
const (
	RGBA8   Format = iota + 1 // four bytes, each for a value from 0 to 1
	RGBA16F                   // four half floats
	RGBA32F                   // four floats, which cannot be blended
	Depth16                   // a depth from 0 to 1, in 16 bits
	R8                        // one byte, for a value from 0 to 1
	Depth32                   // a depth as a float, which Vulkan does not promise but every desktop driver has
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

// Extent is the size of a layered image.
type Extent struct {
	Width, Height int // in pixels
	Layers        int // 1 for a plain picture
}

// image is a stack of layers to draw to. It stays in the general layout.
type image struct {
	format Format
	extent Extent
	handle raw.Image
	view   raw.ImageView
	memory allocation
}

func (im *image) create(d *Device) error {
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
		Extent:      im.layerExtent(),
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
	memory, err := d.memory.allocate(need, onDevice, needsOwnBlock)
	if err != nil {
		return err
	}
	im.memory = memory
	if err := d.api.BindImageMemory(d.handle, im.handle, memory.block.handle, 0); err != nil {
		return err
	}
	viewInfo := raw.ImageViewCreateInfo{
		Image:            im.handle,
		ViewType:         raw.ImageViewType2DArray,
		Format:           info.Format,
		SubresourceRange: im.wholeRange(),
	}
	return create(d, d.api.CreateImageView, &viewInfo, &im.view)
}

// bytes returns the size of the image's pixels when they are tightly packed.
func (im *image) bytes() int {
	return im.extent.Width * im.extent.Height * im.extent.Layers * formats[im.format].bytes
}

func (im *image) layerExtent() raw.Extent3D {
	return raw.Extent3D{Width: uint32(im.extent.Width), Height: uint32(im.extent.Height), Depth: 1}
}

func (im *image) aspect() raw.ImageAspectFlags {
	if im.format.isDepth() {
		return raw.ImageAspectDepthBit
	}
	return raw.ImageAspectColorBit
}

func (im *image) wholeRange() raw.ImageSubresourceRange {
	return raw.ImageSubresourceRange{AspectMask: im.aspect(), LevelCount: 1, LayerCount: uint32(im.extent.Layers)}
}

// copyRegion describes a copy between all of the image and packed pixels at offset in a buffer.
func (im *image) copyRegion(offset int) raw.BufferImageCopy {
	return raw.BufferImageCopy{
		BufferOffset:     uint64(offset),
		ImageSubresource: raw.ImageSubresourceLayers{AspectMask: im.aspect(), LayerCount: uint32(im.extent.Layers)},
		ImageExtent:      im.layerExtent(),
	}
}

func (im *image) release(d *Device) {
	d.api.DestroyImageView(d.handle, im.view)
	d.api.DestroyImage(d.handle, im.handle)
	d.memory.release(im.memory)
}

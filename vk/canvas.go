package vk

import (
	"fmt"
	"unsafe"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Canvas is what a draw covers: pixels, and an image for each of its formats. One
// without images only runs the fragment shader.
type Canvas struct {
	device      *Device
	extent      Extent
	images      []*image
	pass        raw.RenderPass
	framebuffer raw.Framebuffer
	cleared     bool
}

// NewCanvas returns a canvas with an image of each format, a depth last if at all.
func (d *Device) NewCanvas(extent Extent, imageFormats ...Format) (*Canvas, error) {
	limits := d.physical.Limits
	if min(extent.Width, extent.Height, extent.Layers) < 1 || max(extent.Width, extent.Height) > limits.CanvasSize || extent.Layers > limits.CanvasLayers {
		return nil, fmt.Errorf("cannot draw to %dx%d pixels in %d layers: this device takes 1 to %d a side, in up to %d",
			extent.Width, extent.Height, extent.Layers, limits.CanvasSize, limits.CanvasLayers)
	}
	c := &Canvas{device: d, extent: extent}
	if err := c.create(imageFormats); err != nil {
		c.Release()
		return nil, fmt.Errorf("allocating a %dx%d canvas: %w", extent.Width, extent.Height, err)
	}
	return c, nil
}

func (c *Canvas) create(imageFormats []Format) error {
	d := c.device
	var views []raw.ImageView
	for _, format := range imageFormats {
		im := &image{format: format, extent: c.extent}
		c.images = append(c.images, im)
		if err := im.create(d); err != nil {
			return err
		}
		views = append(views, im.view)
	}
	if err := d.createRenderPass(imageFormats, &c.pass); err != nil {
		return err
	}
	info := raw.FramebufferCreateInfo{
		RenderPass:      c.pass,
		AttachmentCount: uint32(len(views)),
		Attachments:     unsafe.SliceData(views),
		Width:           uint32(c.extent.Width),
		Height:          uint32(c.extent.Height),
		Layers:          uint32(c.extent.Layers),
	}
	return create(d, d.api.CreateFramebuffer, &info, &c.framebuffer)
}

func (d *Device) createRenderPass(imageFormats []Format, pass *raw.RenderPass) error {
	var attachments []raw.AttachmentDescription
	var colors []raw.AttachmentReference
	var subpass raw.SubpassDescription
	for i, format := range imageFormats {
		attachments = append(attachments, raw.AttachmentDescription{
			Format:         formats[format].raw,
			Samples:        raw.SampleCount1Bit,
			StencilLoadOp:  raw.AttachmentLoadOpDontCare,
			StencilStoreOp: raw.AttachmentStoreOpDontCare,
			InitialLayout:  raw.ImageLayoutGeneral,
			FinalLayout:    raw.ImageLayoutGeneral,
		})
		if reference := (raw.AttachmentReference{Attachment: uint32(i), Layout: raw.ImageLayoutGeneral}); format.isDepth() {
			subpass.DepthStencilAttachment = &reference
		} else {
			colors = append(colors, reference)
		}
	}
	subpass.ColorAttachmentCount, subpass.ColorAttachments = uint32(len(colors)), unsafe.SliceData(colors)
	info := raw.RenderPassCreateInfo{AttachmentCount: uint32(len(attachments)), Attachments: unsafe.SliceData(attachments), SubpassCount: 1, Subpasses: &subpass}
	return create(d, d.api.CreateRenderPass, &info, pass)
}

// Extent returns the canvas's size. That of nil is zero.
func (c *Canvas) Extent() Extent {
	if c == nil {
		return Extent{}
	}
	return c.extent
}

// Bytes returns the size of the canvas's pixels.
func (c *Canvas) Bytes() (bytes int64) {
	for _, im := range c.images {
		bytes += int64(c.extent.Width) * int64(c.extent.Height) * int64(c.extent.Layers*formats[im.format].bytes)
	}
	return bytes
}

// Release frees the canvas and its images.
func (c *Canvas) Release() {
	if c == nil || c.device == nil {
		return
	}
	d := c.device
	d.api.DestroyFramebuffer(d.handle, c.framebuffer)
	d.api.DestroyRenderPass(d.handle, c.pass)
	for _, im := range c.images {
		im.release(d)
	}
	*c = Canvas{}
}

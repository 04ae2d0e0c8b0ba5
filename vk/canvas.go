package vk

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Canvas is a render target: an extent in pixels, and an image for each of its
// formats. A draw to a canvas without images only runs the fragment shader.
type Canvas struct {
	device      *Device // nil once the canvas is released
	extent      Extent
	images      []*image
	pass        raw.RenderPass
	framebuffer raw.Framebuffer
	cleared     bool // the images have left their undefined layout
}

// NewCanvas returns a canvas with an image for each of imageFormats, of which only the
// last may be a depth format. The width and height of extent are from 1 to
// [Limits.CanvasSize], and its layers from 1 to [Limits.CanvasLayers].
//
// Give the canvas to [Commands.Clear] before its images are used. The caller must release it.
func (d *Device) NewCanvas(extent Extent, imageFormats ...Format) (*Canvas, error) {
	limits := d.physical.Limits
	isEmpty := min(extent.Width, extent.Height, extent.Layers) < 1
	isTooLarge := max(extent.Width, extent.Height) > limits.CanvasSize || extent.Layers > limits.CanvasLayers
	if isEmpty || isTooLarge {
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
		reference := raw.AttachmentReference{Attachment: uint32(i), Layout: raw.ImageLayoutGeneral}
		if format.isDepth() {
			subpass.DepthStencilAttachment = &reference
		} else {
			colors = append(colors, reference)
		}
	}
	subpass.ColorAttachmentCount = uint32(len(colors))
	subpass.ColorAttachments = unsafe.SliceData(colors)
	info := raw.RenderPassCreateInfo{
		AttachmentCount: uint32(len(attachments)),
		Attachments:     unsafe.SliceData(attachments),
		SubpassCount:    1,
		Subpasses:       &subpass,
	}
	return create(d, d.api.CreateRenderPass, &info, pass)
}

// Extent returns the canvas's size. It is zero if c is nil or released.
func (c *Canvas) Extent() Extent {
	if c == nil {
		return Extent{}
	}
	return c.extent
}

// Bytes returns the size of the pixels of all the canvas's images, without the
// driver's padding.
func (c *Canvas) Bytes() int64 {
	var total int64
	for _, im := range c.images {
		total += int64(im.bytes())
	}
	return total
}

func (c *Canvas) checkAlive() error {
	if c == nil || c.device == nil {
		return errors.New("a canvas is nil or was released")
	}
	return nil
}

// checkCleared returns an error unless the canvas can be drawn to and copied from.
func (c *Canvas) checkCleared() error {
	if err := c.checkAlive(); err != nil {
		return err
	}
	if len(c.images) > 0 && !c.cleared {
		return errors.New("a canvas was used before it was cleared")
	}
	return nil
}

// Release frees the canvas and its images. No submitted work may be using them;
// see [Commands.Retire].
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

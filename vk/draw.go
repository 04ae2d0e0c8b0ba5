package vk

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Clear sets a canvas's colours to zero and its depth to the farthest. A canvas
// with images must be cleared before it is first drawn to or copied.
func (c *Commands) Clear(canvas *Canvas) {
	if !c.ready() || !c.check(canvas.usable(true)) {
		return
	}
	c.order(access{canvas, true})
	for _, im := range canvas.images {
		whole := im.whole()
		c.transition(im.handle, whole, raw.ImageLayoutUndefined, raw.ImageLayoutGeneral)
		if im.format.isDepth() {
			c.api.CmdClearDepthStencilImage(c.recording, im.handle, raw.ImageLayoutGeneral, &raw.ClearDepthStencilValue{Depth: 1}, 1, &whole)
		} else {
			c.api.CmdClearColorImage(c.recording, im.handle, raw.ImageLayoutGeneral, &raw.ClearColorValue{}, 1, &whole)
		}
	}
	canvas.cleared = true
}

func (c *Canvas) usable(clearing bool) error {
	if c == nil || c.device == nil {
		return errors.New("a canvas is nil or was released")
	}
	if len(c.images) > 0 && !c.cleared && !clearing {
		return errors.New("a canvas was used before it was cleared")
	}
	return nil
}

// Draw runs a graphics pipeline over the whole canvas.
func (c *Commands) Draw(p *Pipeline, args Args, canvas *Canvas, vertices, instances int) {
	c.inRenderPass(p, args, canvas, nil, func() {
		c.api.CmdDraw(c.recording, uint32(vertices), uint32(instances), 0, 0)
	})
}

// DrawIndirect is [Commands.Draw] with the counts of vertices and of instances,
// and two zeros, read from a buffer.
func (c *Commands) DrawIndirect(p *Pipeline, args Args, canvas *Canvas, counts *Buffer, offset int) {
	c.check(counts.checkRange(offset, drawBytes))
	c.inRenderPass(p, args, canvas, []access{{counts, false}}, func() {
		c.api.CmdDrawIndirect(c.recording, counts.handle, uint64(offset), 1, drawBytes)
	})
}

func (c *Commands) inRenderPass(p *Pipeline, args Args, canvas *Canvas, accesses []access, draw func()) {
	if !c.check(canvas.usable(false)) || !c.bind(p, raw.PipelineBindPointGraphics, args, append(accesses, access{canvas, true})...) {
		return
	}
	area := raw.Rect2D{Extent: raw.Extent2D{Width: uint32(canvas.extent.Width), Height: uint32(canvas.extent.Height)}}
	c.api.CmdBeginRenderPass(c.recording, &raw.RenderPassBeginInfo{RenderPass: canvas.pass, Framebuffer: canvas.framebuffer, RenderArea: area}, raw.SubpassContentsInline)
	c.api.CmdSetViewport(c.recording, 0, 1, &raw.Viewport{Width: float32(area.Extent.Width), Height: float32(area.Extent.Height), MaxDepth: 1})
	c.api.CmdSetScissor(c.recording, 0, 1, &area)
	draw()
	c.api.CmdEndRenderPass(c.recording)
}

// CopyImage copies one of a canvas's images into a buffer, row after row and
// layer after layer. The offset must be a multiple of 16.
func (c *Commands) CopyImage(to *Buffer, offset int, canvas *Canvas, index int) {
	if !c.ready() || !c.check(canvas.usable(false)) {
		return
	}
	if index < 0 || index >= len(canvas.images) {
		c.check(fmt.Errorf("the canvas has no image %d", index))
		return
	}
	im, e := canvas.images[index], canvas.extent
	if !c.check(to.checkRange(offset, e.Width*e.Height*e.Layers*formats[im.format].bytes)) {
		return
	}
	c.order(access{canvas, false}, access{to, true})
	c.transition(im.handle, im.whole(), raw.ImageLayoutGeneral, raw.ImageLayoutTransferSrcOptimal)
	defer c.transition(im.handle, im.whole(), raw.ImageLayoutTransferSrcOptimal, raw.ImageLayoutGeneral)
	c.api.CmdCopyImageToBuffer(c.recording, im.handle, raw.ImageLayoutTransferSrcOptimal, to.handle, 1, &raw.BufferImageCopy{
		BufferOffset:     uint64(offset),
		ImageSubresource: raw.ImageSubresourceLayers{AspectMask: im.whole().AspectMask, LayerCount: uint32(e.Layers)},
		ImageExtent:      raw.Extent3D{Width: uint32(e.Width), Height: uint32(e.Height), Depth: 1},
	})
}

package vk

import (
	"fmt"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// Clear sets the colours of canvas to zero, and its depth to 1, the farthest. A canvas
// with images must be cleared before it is first drawn to or copied.
func (c *Commands) Clear(canvas *Canvas) {
	c.requireRecording()
	c.Fail(canvas.checkAlive())
	if c.err != nil {
		return
	}
	c.order(access{resource: canvas, writes: true})
	for _, im := range canvas.images {
		whole := im.wholeRange()
		c.transition(im.handle, whole, raw.ImageLayoutUndefined, raw.ImageLayoutGeneral)
		if im.format.isDepth() {
			farthest := raw.ClearDepthStencilValue{Depth: 1}
			c.api.CmdClearDepthStencilImage(c.recording, im.handle, raw.ImageLayoutGeneral, &farthest, 1, &whole)
		} else {
			var zero raw.ClearColorValue
			c.api.CmdClearColorImage(c.recording, im.handle, raw.ImageLayoutGeneral, &zero, 1, &whole)
		}
	}
	canvas.cleared = true
}

// Draw runs the graphics pipeline p with args, with all of canvas as its viewport.
// The canvas must have the [Graphics.Formats] of p. Draw takes the number of vertices,
// three for each triangle, and the number of instances. Neither may be negative.
func (c *Commands) Draw(p *Pipeline, args Args, canvas *Canvas, vertices, instances int) {
	c.DrawInstances(p, args, canvas, vertices, 0, instances)
}

// DrawInstances is [Commands.Draw] of count instances, whose indices start at first.
func (c *Commands) DrawInstances(p *Pipeline, args Args, canvas *Canvas, vertices, first, count int) {
	c.Fail(canvas.checkCleared())
	c.bind(p, raw.PipelineBindPointGraphics, args, access{resource: canvas, writes: true})
	if c.err != nil {
		return
	}
	c.beginRenderPass(canvas)
	c.api.CmdDraw(c.recording, uint32(vertices), uint32(count), 0, uint32(first))
	c.api.CmdEndRenderPass(c.recording)
}

// DrawIndirect is like [Commands.Draw], but the device reads four words from counts:
// the number of vertices, the number of instances and two zeros. They are at byte
// offset, which must be a multiple of 4.
func (c *Commands) DrawIndirect(p *Pipeline, args Args, canvas *Canvas, counts *Buffer, offset int) {
	c.Fail(counts.checkRange(offset, drawBytes))
	c.Fail(canvas.checkCleared())
	c.bind(p, raw.PipelineBindPointGraphics, args, access{resource: counts}, access{resource: canvas, writes: true})
	if c.err != nil {
		return
	}
	c.beginRenderPass(canvas)
	c.api.CmdDrawIndirect(c.recording, counts.handle, uint64(offset), 1, drawBytes)
	c.api.CmdEndRenderPass(c.recording)
}

func (c *Commands) beginRenderPass(canvas *Canvas) {
	size := raw.Extent2D{Width: uint32(canvas.extent.Width), Height: uint32(canvas.extent.Height)}
	area := raw.Rect2D{Extent: size}
	info := raw.RenderPassBeginInfo{RenderPass: canvas.pass, Framebuffer: canvas.framebuffer, RenderArea: area}
	viewport := raw.Viewport{Width: float32(size.Width), Height: float32(size.Height), MaxDepth: 1}
	c.api.CmdBeginRenderPass(c.recording, &info, raw.SubpassContentsInline)
	c.api.CmdSetViewport(c.recording, 0, 1, &viewport)
	c.api.CmdSetScissor(c.recording, 0, 1, &area)
}

// CopyImage copies an image of canvas into dst, from byte offset on, which must be a
// multiple of 16. The index is the place of the image's format in [Device.NewCanvas].
// The pixels are packed row after row, and layer after layer.
func (c *Commands) CopyImage(dst *Buffer, offset int, canvas *Canvas, index int) {
	c.requireRecording()
	c.Fail(canvas.checkCleared())
	if c.err != nil {
		return
	}
	if index < 0 || index >= len(canvas.images) {
		c.Fail(fmt.Errorf("the canvas has no image %d", index))
		return
	}
	im := canvas.images[index]
	if err := dst.checkRange(offset, im.bytes()); err != nil {
		c.Fail(err)
		return
	}
	region := im.copyRegion(offset)
	c.order(access{resource: canvas}, access{resource: dst, writes: true})
	c.transition(im.handle, im.wholeRange(), raw.ImageLayoutGeneral, raw.ImageLayoutTransferSrcOptimal)
	c.api.CmdCopyImageToBuffer(c.recording, im.handle, raw.ImageLayoutTransferSrcOptimal, dst.handle, 1, &region)
	c.transition(im.handle, im.wholeRange(), raw.ImageLayoutTransferSrcOptimal, raw.ImageLayoutGeneral)
}

package vk

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	// acquireTimeout is how long to wait for a window that the system is not drawing.
	acquireTimeout = time.Second

	// presentAttempts bounds the retries for a window that changes its size meanwhile.
	presentAttempts = 3
)

// Layer is a rectangle of opaque pixels for [Swapchain.Present] to show.
type Layer struct {
	// Pixels holds four bytes a pixel (sRGB red, green and blue, then alpha), row after
	// row from the top left. The caller still owns it.
	Pixels *Buffer

	// Width and Height are the size of the picture in Pixels, from 1 to [Limits.CanvasSize].
	Width, Height int

	// Into is the left, top, right and bottom of the part of the window that the picture
	// is stretched over, in pixels. It is clamped to the window.
	Into [4]int
}

// Present shows layers, later ones on top, that together cover a window of width by
// height pixels. When it returns, their buffers may be reused. It reports whether they
// were shown: a window that is hidden, or keeps changing its size, shows nothing, and
// that is no error.
func (s *Swapchain) Present(width, height int, layers ...Layer) (shown bool, err error) {
	if s.device == nil {
		return false, errors.New("the swapchain was released")
	}
	if width < 1 || height < 1 {
		return false, nil
	}
	if err := s.prepareSources(layers); err != nil {
		return false, err
	}
	for range presentAttempts {
		shown, err = s.tryPresent(width, height, layers)
		if errors.Is(err, raw.Timeout) || errors.Is(err, raw.NotReady) {
			return false, nil
		}
		if !errors.Is(err, raw.ErrorOutOfDateKHR) {
			return shown, err
		}
		s.stale = true
	}
	return false, nil
}

// prepareSources makes an image for each layer to be stretched from.
func (s *Swapchain) prepareSources(layers []Layer) error {
	limit := s.device.physical.Limits.CanvasSize
	for i, layer := range layers {
		if min(layer.Width, layer.Height) < 1 || max(layer.Width, layer.Height) > limit {
			return fmt.Errorf("cannot show %dx%d pixels: this device takes 1 to %d a side", layer.Width, layer.Height, limit)
		}
		wanted := image{format: RGBA8, extent: Extent{Width: layer.Width, Height: layer.Height, Layers: 1}}
		if err := layer.Pixels.checkRange(0, wanted.bytes()); err != nil {
			return err
		}
		if i == len(s.sources) {
			s.sources = append(s.sources, &image{})
		}
		source := s.sources[i]
		if source.extent == wanted.extent {
			continue
		}
		source.release(s.device)
		*source = wanted
		if err := source.create(s.device); err != nil {
			source.extent = Extent{} // so that the next call tries again
			return err
		}
	}
	return nil
}

func (s *Swapchain) tryPresent(width, height int, layers []Layer) (shown bool, err error) {
	visible, err := s.fitWindow(raw.Extent2D{Width: uint32(width), Height: uint32(height)})
	if err != nil || !visible {
		return false, err
	}
	index, err := s.acquireImage()
	if err != nil {
		return false, err
	}
	presentErr := s.drawAndPresent(index, width, height, layers)
	if presentErr != nil {
		s.stale = true // the image may never come back
	}
	if err := s.commands.Wait(); err != nil {
		return false, err
	}
	return presentErr == nil, presentErr
}

// acquireImage waits for an image to draw to, and returns its index.
func (s *Swapchain) acquireImage() (uint32, error) {
	d := s.device
	var index uint32
	err := d.api.AcquireNextImageKHR(d.handle, s.handle, uint64(acquireTimeout), 0, s.acquired, &index)
	if err := s.allowSuboptimal(err); err != nil {
		return 0, err
	}
	// The fence is reset even if the wait fails, since the next acquire needs it unsignalled.
	waitErr := d.api.WaitForFences(d.handle, 1, &s.acquired, 1, math.MaxUint64)
	resetErr := d.api.ResetFences(d.handle, 1, &s.acquired)
	if waitErr != nil {
		return 0, waitErr
	}
	return index, resetErr
}

// drawAndPresent submits the drawing of the image at index, and queues the image for the window.
func (s *Swapchain) drawAndPresent(index uint32, width, height int, layers []Layer) error {
	c := s.commands
	c.Begin()
	if c.err != nil {
		return c.Submit() // which only ends the recording, and returns its error
	}
	s.recordLayers(s.images[index], width, height, layers)
	if err := c.submitLast(raw.SubmitInfo{SignalSemaphoreCount: 1, SignalSemaphores: &s.drawn[index]}); err != nil {
		return err
	}
	info := raw.PresentInfoKHR{
		WaitSemaphoreCount: 1,
		WaitSemaphores:     &s.drawn[index],
		SwapchainCount:     1,
		Swapchains:         &s.handle,
		ImageIndices:       &index,
	}
	d := s.device
	d.queueMu.Lock()
	defer d.queueMu.Unlock()
	return s.allowSuboptimal(d.api.QueuePresentKHR(d.queue, &info))
}

// allowSuboptimal drops the result that says that an image is usable but not ideal, and
// has the swapchain rebuilt for the next frame instead. It returns any other error.
func (s *Swapchain) allowSuboptimal(err error) error {
	if errors.Is(err, raw.SuboptimalKHR) {
		s.stale = true
		return nil
	}
	return err
}

func (s *Swapchain) recordLayers(target raw.Image, width, height int, layers []Layer) {
	c := s.commands
	whole := raw.ImageSubresourceRange{AspectMask: raw.ImageAspectColorBit, LevelCount: 1, LayerCount: 1}
	c.transition(target, whole, raw.ImageLayoutUndefined, raw.ImageLayoutTransferDstOptimal)
	for i, layer := range layers {
		from := s.toImage(layer.Into[0], layer.Into[1], width, height)
		to := s.toImage(layer.Into[2], layer.Into[3], width, height)
		if from.X >= to.X || from.Y >= to.Y {
			continue
		}
		c.uploadImage(s.sources[i], layer.Pixels)
		c.fullBarrier() // after the layer below
		c.stretchImage(target, from, to, s.sources[i])
	}
	c.transition(target, whole, raw.ImageLayoutTransferDstOptimal, raw.ImageLayoutPresentSrcKHR)
}

// toImage maps a point of a window of width by height pixels to the swapchain's images.
// While a window is resized, they may not have the size that the caller knows.
func (s *Swapchain) toImage(x, y, width, height int) raw.Offset2D {
	return raw.Offset2D{
		X: int32(clamp(x, 0, width) * int(s.extent.Width) / width),
		Y: int32(clamp(y, 0, height) * int(s.extent.Height) / height),
	}
}

// uploadImage fills im from pixels, and leaves it in the layout of a transfer's source.
func (c *Commands) uploadImage(im *image, pixels *Buffer) {
	region := im.copyRegion(0)
	c.transition(im.handle, im.wholeRange(), raw.ImageLayoutUndefined, raw.ImageLayoutTransferDstOptimal)
	c.api.CmdCopyBufferToImage(c.recording, pixels.handle, im.handle, raw.ImageLayoutTransferDstOptimal, 1, &region)
	c.transition(im.handle, im.wholeRange(), raw.ImageLayoutTransferDstOptimal, raw.ImageLayoutTransferSrcOptimal)
}

// stretchImage blits all of source over the rectangle of target between two corners.
func (c *Commands) stretchImage(target raw.Image, from, to raw.Offset2D, source *image) {
	size := source.extent
	filter := raw.FilterLinear
	if int(to.X-from.X) == size.Width && int(to.Y-from.Y) == size.Height {
		filter = raw.FilterNearest
	}
	colours := raw.ImageSubresourceLayers{AspectMask: raw.ImageAspectColorBit, LayerCount: 1}
	blit := raw.ImageBlit{
		SrcSubresource: colours,
		SrcOffsets:     [2]raw.Offset3D{{}, {X: int32(size.Width), Y: int32(size.Height), Z: 1}},
		DstSubresource: colours,
		DstOffsets:     [2]raw.Offset3D{{X: from.X, Y: from.Y}, {X: to.X, Y: to.Y, Z: 1}},
	}
	c.api.CmdBlitImage(c.recording, source.handle, raw.ImageLayoutTransferSrcOptimal,
		target, raw.ImageLayoutTransferDstOptimal, 1, &blit, filter)
}

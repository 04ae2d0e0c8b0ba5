package vk

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// acquireTimeout is how long to wait for a window that the system is not drawing.
const acquireTimeout = time.Second

// Layer is opaque pixels to show: sRGB and alpha bytes, row after row from the top left.
type Layer struct {
	Pixels        *Buffer
	Width, Height int

	// Into is the left, top, right and bottom of the part of the window that they are
	// stretched over.
	Into [4]int
}

// Present shows layers, later ones on top, that together cover a window of the given
// size. It reports whether it could: a window that is hidden, or keeps changing its size,
// shows nothing, and that is no error.
func (s *Swapchain) Present(width, height int, layers ...Layer) (shown bool, err error) {
	if s.device == nil {
		return false, errors.New("the swapchain was released")
	}
	if width < 1 || height < 1 {
		return false, nil
	}
	if err := s.prepare(layers); err != nil {
		return false, err
	}
	for range 3 {
		visible, err := s.fit(raw.Extent2D{Width: uint32(width), Height: uint32(height)})
		if visible {
			err = s.show(width, height, layers)
		}
		switch {
		case errors.Is(err, raw.Timeout), errors.Is(err, raw.NotReady):
			return false, nil
		case !errors.Is(err, raw.ErrorOutOfDateKHR):
			return visible && err == nil, err
		}
		s.stale = true
	}
	return false, nil
}

// prepare makes an image for each layer to be stretched from.
func (s *Swapchain) prepare(layers []Layer) error {
	for i, l := range layers {
		if most := s.device.physical.Limits.CanvasSize; min(l.Width, l.Height) < 1 || max(l.Width, l.Height) > most {
			return fmt.Errorf("cannot show %dx%d pixels: this device takes 1 to %d a side", l.Width, l.Height, most)
		}
		if err := l.Pixels.checkRange(0, 4*l.Width*l.Height); err != nil {
			return err
		}
		if i == len(s.sources) {
			s.sources = append(s.sources, &image{})
		}
		if im, extent := s.sources[i], (Extent{l.Width, l.Height, 1}); im.extent != extent {
			im.release(s.device)
			*im = image{format: RGBA8, extent: extent}
			if err := im.create(s.device); err != nil {
				im.extent = Extent{}
				return err
			}
		}
	}
	return nil
}

// tolerate passes over the result that says that an image is usable, but not ideal.
func (s *Swapchain) tolerate(err error) error {
	if errors.Is(err, raw.SuboptimalKHR) {
		s.stale = true
		return nil
	}
	return err
}

func (s *Swapchain) show(width, height int, layers []Layer) error {
	d, c := s.device, s.commands
	var index uint32
	if err := s.tolerate(d.api.AcquireNextImageKHR(d.handle, s.handle, uint64(acquireTimeout), 0, s.acquired, &index)); err != nil {
		return err
	}
	if err := cmp.Or(d.api.WaitForFences(d.handle, 1, &s.acquired, 1, math.MaxUint64), d.api.ResetFences(d.handle, 1, &s.acquired)); err != nil {
		return err
	}
	if c.Begin(); c.ready() {
		s.record(s.images[index], width, height, layers)
	}
	err := c.submit(raw.SubmitInfo{SignalSemaphoreCount: 1, SignalSemaphores: &s.drawn[index]})
	if err == nil {
		d.queueMu.Lock()
		err = s.tolerate(d.api.QueuePresentKHR(d.queue, &raw.PresentInfoKHR{
			WaitSemaphoreCount: 1, WaitSemaphores: &s.drawn[index], SwapchainCount: 1, Swapchains: &s.handle, ImageIndices: &index,
		}))
		d.queueMu.Unlock()
	}
	s.stale = s.stale || err != nil // the image may never come back
	return cmp.Or(c.Wait(), err)
}

func (s *Swapchain) record(target raw.Image, width, height int, layers []Layer) {
	c := s.commands
	whole := raw.ImageSubresourceRange{AspectMask: raw.ImageAspectColorBit, LevelCount: 1, LayerCount: 1}
	colours := raw.ImageSubresourceLayers{AspectMask: raw.ImageAspectColorBit, LayerCount: 1}
	// While a window is resized, its images may not have the size that the caller knows.
	place := func(x, y int, z int32) raw.Offset3D {
		return raw.Offset3D{X: int32(min(max(x, 0), width) * int(s.extent.Width) / width), Y: int32(min(max(y, 0), height) * int(s.extent.Height) / height), Z: z}
	}
	c.transition(target, whole, raw.ImageLayoutUndefined, raw.ImageLayoutTransferDstOptimal)
	for i, l := range layers {
		source, from, to := s.sources[i].handle, place(l.Into[0], l.Into[1], 0), place(l.Into[2], l.Into[3], 1)
		if from.X >= to.X || from.Y >= to.Y {
			continue
		}
		c.transition(source, whole, raw.ImageLayoutUndefined, raw.ImageLayoutTransferDstOptimal)
		c.api.CmdCopyBufferToImage(c.recording, l.Pixels.handle, source, raw.ImageLayoutTransferDstOptimal, 1, &raw.BufferImageCopy{
			ImageSubresource: colours, ImageExtent: raw.Extent3D{Width: uint32(l.Width), Height: uint32(l.Height), Depth: 1},
		})
		c.transition(source, whole, raw.ImageLayoutTransferDstOptimal, raw.ImageLayoutTransferSrcOptimal)
		c.fullBarrier() // after the layer below
		filter := raw.FilterLinear
		if int(to.X-from.X) == l.Width && int(to.Y-from.Y) == l.Height {
			filter = raw.FilterNearest
		}
		c.api.CmdBlitImage(c.recording, source, raw.ImageLayoutTransferSrcOptimal, target, raw.ImageLayoutTransferDstOptimal, 1, &raw.ImageBlit{
			SrcSubresource: colours, SrcOffsets: [2]raw.Offset3D{1: {X: int32(l.Width), Y: int32(l.Height), Z: 1}},
			DstSubresource: colours, DstOffsets: [2]raw.Offset3D{from, to},
		}, filter)
	}
	c.transition(target, whole, raw.ImageLayoutTransferDstOptimal, raw.ImageLayoutPresentSrcKHR)
}

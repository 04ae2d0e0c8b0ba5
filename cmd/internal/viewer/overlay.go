package viewer

import (
	"image"
	"slices"

	"github.com/voxkiln/voxkiln/vk"
)

// overlay is a sidebar beside the picture, and a bar for messages over its foot. Both are
// painted on the host, and uploaded again only when their text or their size changes.
type overlay struct {
	hidden  bool // the user has hidden the sidebar
	message message

	sidebar panel
	bar     panel

	// What the panels were painted for.
	paintedLines   []sidebarLine
	paintedMessage message
	paintedSize    image.Point // of the viewport
	paintedScale   float64
}

// panel is a painted image on the device, and its place in the window.
type panel struct{ vk.Layer }

// upload copies pixels to the device, to be shown in the rectangle into.
func (p *panel) upload(device *vk.Device, pixels *image.RGBA, into image.Rectangle) error {
	if p.Pixels.Size() < len(pixels.Pix) {
		p.Pixels.Release()
		var err error
		p.Pixels, err = device.NewBuffer("overlay's pixels", len(pixels.Pix))
		if err != nil {
			return err
		}
	}
	p.Width = pixels.Rect.Dx()
	p.Height = pixels.Rect.Dy()
	p.Into = cornersOf(into)
	return p.Pixels.Write(0, pixels.Pix)
}

func (o *overlay) release() {
	o.sidebar.Pixels.Release()
	o.bar.Pixels.Release()
}

// sidebarWidth returns 0 if the sidebar is hidden, or would leave the picture less than
// half of the sidebar's own width.
func (o *overlay) sidebarWidth(window image.Point, contentScale float64) int {
	width := int(sidebarWidth * contentScale)
	if o.hidden || window.X < 3*width/2 {
		return 0
	}
	return width
}

// panels returns the panels that are visible, with lines in the sidebar.
func (o *overlay) panels(
	device *vk.Device, window image.Point, contentScale float64, lines []sidebarLine,
) ([]vk.Layer, error) {
	left := o.sidebarWidth(window, contentScale)
	viewportSize := image.Pt(window.X-left, window.Y)
	if viewportSize != o.paintedSize || contentScale != o.paintedScale {
		o.paintedSize = viewportSize
		o.paintedScale = contentScale
		o.paintedLines = nil
		o.paintedMessage = message{}
	}

	var panels []vk.Layer
	if left > 0 {
		err := o.updateSidebar(device, image.Pt(left, window.Y), lines)
		if err != nil {
			return nil, err
		}
		panels = append(panels, o.sidebar.Layer)
	}
	if o.message.text != "" {
		err := o.updateBar(device, left)
		if err != nil {
			return nil, err
		}
		panels = append(panels, o.bar.Layer)
	}
	return panels, nil
}

func (o *overlay) updateSidebar(device *vk.Device, size image.Point, lines []sidebarLine) error {
	if slices.Equal(lines, o.paintedLines) {
		return nil
	}
	o.paintedLines = lines
	pixels := paintSidebar(size, o.paintedScale, lines)
	return o.sidebar.upload(device, pixels, pixels.Rect)
}

// updateBar puts the message at the foot of the viewport, which starts at the column left.
func (o *overlay) updateBar(device *vk.Device, left int) error {
	if o.message == o.paintedMessage {
		return nil
	}
	o.paintedMessage = o.message
	pixels := paintMessage(o.paintedSize.X, o.paintedScale, o.message)
	corner := image.Pt(left, o.paintedSize.Y-pixels.Rect.Dy())
	return o.bar.upload(device, pixels, pixels.Rect.Add(corner))
}

// splash returns a panel that covers the window, with text in its middle. It borrows the
// message bar's buffer.
func (o *overlay) splash(device *vk.Device, window image.Point, contentScale float64, text string) (vk.Layer, error) {
	pixels := paintSplash(window, contentScale, text)
	err := o.bar.upload(device, pixels, pixels.Rect)
	return o.bar.Layer, err
}

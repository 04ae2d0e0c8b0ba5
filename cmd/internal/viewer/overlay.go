package viewer

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/vk"
)

// The overlay's measures, in pixels of a usual screen.
const (
	sidebarWidth = 272
	margin       = 14
	keyColumn    = 50
	textSize     = 13
	lineHeight   = 18
	headingSpace = 10

	// In a low window the sidebar shrinks, but its text must stay readable.
	smallestShrink = 0.8

	mostMessageLines = 4
)

var (
	panelColour = color.RGBA{24, 27, 35, 255}
	dimColour   = color.RGBA{160, 168, 184, 255}
	textColour  = color.RGBA{236, 239, 245, 255}
	keyColour   = color.RGBA{255, 176, 84, 255}
)

type tone int

const (
	plain tone = iota
	warning
	failure
)

var toneColours = [...]color.RGBA{plain: {34, 66, 102, 255}, warning: {112, 78, 12, 255}, failure: {142, 36, 36, 255}}

type message struct {
	tone tone
	text string
}

// overlay is a sidebar beside the picture, and a bar for messages over its foot.
type overlay struct {
	hidden  bool
	message message

	sidebar, bar panel
	rows         []row   // that the sidebar has
	said         message // that the bar has
	size         image.Point
	density      float64
}

// panel is a picture on the device.
type panel struct{ vk.Layer }

func (p *panel) set(device *vk.Device, picture *image.RGBA, into image.Rectangle) (err error) {
	if p.Pixels.Size() < len(picture.Pix) {
		p.Pixels.Release()
		if p.Pixels, err = device.NewBuffer("overlay's pixels", len(picture.Pix)); err != nil {
			return err
		}
	}
	p.Width, p.Height, p.Into = picture.Rect.Dx(), picture.Rect.Dy(), cornersOf(into)
	return p.Pixels.Write(0, picture.Pix)
}

func (o *overlay) release() {
	o.sidebar.Pixels.Release()
	o.bar.Pixels.Release()
}

// sidebarWidth is 0 if the sidebar is hidden, or would leave the picture no room.
func (o *overlay) sidebarWidth(window image.Point, density float64) int {
	if width := int(sidebarWidth * density); !o.hidden && window.X >= 3*width/2 {
		return width
	}
	return 0
}

// layers returns the panels, and draws those again whose text has changed.
func (o *overlay) layers(device *vk.Device, window image.Point, density float64, rows []row) (layers []vk.Layer, err error) {
	width := o.sidebarWidth(window, density)
	if size := image.Pt(window.X-width, window.Y); size != o.size || density != o.density {
		o.size, o.density, o.rows, o.said = size, density, nil, message{}
	}
	if width > 0 {
		if !slices.Equal(rows, o.rows) {
			picture := drawSidebar(image.Pt(width, window.Y), density, rows)
			o.rows, err = rows, o.sidebar.set(device, picture, picture.Rect)
		}
		layers = append(layers, o.sidebar.Layer)
	}
	if o.message.text != "" && err == nil {
		if o.message != o.said {
			picture := drawMessage(o.size.X, density, o.message)
			o.said, err = o.message, o.bar.set(device, picture, picture.Rect.Add(image.Pt(width, window.Y-picture.Rect.Dy())))
		}
		layers = append(layers, o.bar.Layer)
	}
	return layers, err
}

// greeting returns a panel for the whole window, with a text in its middle.
func (o *overlay) greeting(device *vk.Device, window image.Point, density float64, text string) (vk.Layer, error) {
	picture, large := filled(window, panelColour), newPen(regularFont(), lineHeight*density)
	large.write(picture, (window.X-large.width(text))/2, window.Y/2, dimColour, text)
	err := o.bar.set(device, picture, picture.Rect)
	return o.bar.Layer, err
}

func newImage(size image.Point) *image.RGBA { return image.NewRGBA(image.Rectangle{Max: size}) }

func filled(size image.Point, c color.RGBA) *image.RGBA {
	picture := newImage(size)
	draw.Draw(picture, picture.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	return picture
}

func drawSidebar(size image.Point, density float64, rows []row) *image.RGBA {
	needed := float64(margin + lineHeight*len(rows) + 3*headingSpace)
	scale := density * min(max(math.Floor(20*float64(size.Y)/density/needed)/20, smallestShrink), 1)
	picture, text, bold := filled(size, panelColour), newPen(regularFont(), textSize*scale), newPen(boldFont(), textSize*scale)
	left, right, y := int(margin*density), size.X-int(margin*density), 0.0
	for _, r := range rows {
		if y += lineHeight * scale; r.heading != "" {
			y += headingSpace * scale
		}
		if y+lineHeight*scale/3 > float64(size.Y) {
			break
		}
		x := left
		if r.key != "" {
			x += int(keyColumn * scale)
		}
		value := text.fit(r.value, right-x-text.width(r.text+" "))
		bold.write(picture, left, int(y), textColour, bold.fit(r.heading, right-left))
		bold.write(picture, left, int(y), keyColour, r.key)
		text.write(picture, x, int(y), dimColour, r.text)
		text.write(picture, right-text.width(value), int(y), textColour, value)
	}
	return picture
}

func drawMessage(width int, density float64, m message) *image.RGBA {
	text, inset := newPen(regularFont(), (textSize+1)*density), int(margin*density)
	lines := text.wrap(m.text, width-2*inset, mostMessageLines)
	picture := filled(image.Pt(width, int(float64(lineHeight*len(lines)+margin)*density)), toneColours[m.tone])
	for i, line := range lines {
		text.write(picture, inset, int(float64(lineHeight*(i+1)+2)*density), textColour, line)
	}
	return picture
}

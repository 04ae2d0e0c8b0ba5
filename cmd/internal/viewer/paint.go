package viewer

import (
	"image"
	"image/color"
	"image/draw"
	"math"
)

// The overlay's measures, in pixels at a content scale of 1.
const (
	sidebarWidth = 272
	margin       = 14
	keyColumn    = 50 // the width of the keys' labels
	textSize     = 13
	lineHeight   = 18
	headingSpace = 10 // above a heading

	messageTextSize = textSize + 1
	messageDrop     = 2 // lowers a message's text to the middle of its bar
)

const (
	// In a low window the sidebar's text shrinks, in steps of 1/shrinkSteps.
	// It stops at smallestShrink, to stay readable.
	shrinkSteps    = 20
	smallestShrink = 0.8

	sidebarHeadings = 3
	maxMessageLines = 4
)

var (
	panelColour = color.RGBA{24, 27, 35, 255}
	dimColour   = color.RGBA{160, 168, 184, 255}
	textColour  = color.RGBA{236, 239, 245, 255}
	keyColour   = color.RGBA{255, 176, 84, 255}

	barColours = [...]color.RGBA{
		info:    {34, 66, 102, 255},
		warning: {112, 78, 12, 255},
		failure: {142, 36, 36, 255},
	}
)

func newImage(size image.Point) *image.RGBA {
	return image.NewRGBA(image.Rectangle{Max: size})
}

func newFilledImage(size image.Point, colour color.RGBA) *image.RGBA {
	pixels := newImage(size)
	draw.Draw(pixels, pixels.Rect, image.NewUniform(colour), image.Point{}, draw.Src)
	return pixels
}

func paintSplash(size image.Point, contentScale float64, text string) *image.RGBA {
	pixels := newFilledImage(size, panelColour)
	large := newTypeface(regularFont(), lineHeight*contentScale)
	large.draw(pixels, (size.X-large.width(text))/2, size.Y/2, dimColour, text)
	return pixels
}

// sidebarScale returns the scale at which lineCount lines fit a sidebar of height pixels.
func sidebarScale(height int, contentScale float64, lineCount int) float64 {
	needed := float64(margin + lineHeight*lineCount + sidebarHeadings*headingSpace)
	shrink := math.Floor(shrinkSteps*float64(height)/contentScale/needed) / shrinkSteps
	return contentScale * clamp(shrink, smallestShrink, 1)
}

// paintSidebar paints as many of lines as fit.
func paintSidebar(size image.Point, contentScale float64, lines []sidebarLine) *image.RGBA {
	pixels := newFilledImage(size, panelColour)
	scale := sidebarScale(size.Y, contentScale, len(lines))
	regular := newTypeface(regularFont(), textSize*scale)
	bold := newTypeface(boldFont(), textSize*scale)
	left := int(margin * contentScale)
	right := size.X - left
	descent := lineHeight * scale / 3

	y := 0.0
	for _, line := range lines {
		y += lineHeight * scale
		if line.heading != "" {
			y += headingSpace * scale
		}
		if y+descent > float64(size.Y) {
			break
		}
		baseline := int(y)
		textLeft := left
		if line.key != "" {
			textLeft += int(keyColumn * scale)
		}
		value := regular.ellipsize(line.value, right-textLeft-regular.width(line.text+" "))

		bold.draw(pixels, left, baseline, textColour, bold.ellipsize(line.heading, right-left))
		bold.draw(pixels, left, baseline, keyColour, line.key)
		regular.draw(pixels, textLeft, baseline, dimColour, line.text)
		regular.draw(pixels, right-regular.width(value), baseline, textColour, value)
	}
	return pixels
}

// paintMessage paints a bar of width pixels, as high as the text of m needs.
func paintMessage(width int, contentScale float64, m message) *image.RGBA {
	regular := newTypeface(regularFont(), messageTextSize*contentScale)
	inset := int(margin * contentScale)
	lines := regular.wrap(m.text, width-2*inset, maxMessageLines)

	height := int(float64(lineHeight*len(lines)+margin) * contentScale)
	pixels := newFilledImage(image.Pt(width, height), barColours[m.severity])
	for i, line := range lines {
		baseline := int(float64(lineHeight*(i+1)+messageDrop) * contentScale)
		regular.draw(pixels, inset, baseline, textColour, line)
	}
	return pixels
}

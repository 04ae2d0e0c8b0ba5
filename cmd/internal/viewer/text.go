package viewer

import (
	"image"
	"image/color"
	"strings"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

const (
	ellipsis = "…"

	// pointsPerInch is the DPI at which a font's size in points is its size in pixels.
	pointsPerInch = 72
)

var (
	regularFont = parseOnce(goregular.TTF)
	boldFont    = parseOnce(gobold.TTF)
)

// parseOnce returns a function that parses a font on its first call.
func parseOnce(ttf []byte) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, _ := opentype.Parse(ttf) // if it is nil, newTypeface has a fallback
		return parsed
	})
}

// typeface measures and draws text in one font, at one size. All widths are in pixels.
type typeface struct{ face font.Face }

// newTypeface returns f at a size of pixels, or a small bitmap font if f cannot be used.
func newTypeface(f *opentype.Font, pixels float64) typeface {
	fallback := typeface{basicfont.Face7x13}
	if f == nil {
		return fallback
	}
	face, err := opentype.NewFace(f, &opentype.FaceOptions{Size: pixels, DPI: pointsPerInch})
	if err != nil {
		return fallback
	}
	return typeface{face}
}

func (t typeface) width(text string) int {
	return font.MeasureString(t.face, text).Ceil()
}

func (t typeface) draw(onto *image.RGBA, x, baseline int, colour color.RGBA, text string) {
	drawer := font.Drawer{Dst: onto, Src: image.NewUniform(colour), Face: t.face, Dot: fixed.P(x, baseline)}
	drawer.DrawString(text)
}

// prefix returns as much of text as fits width, but at least one letter.
func (t typeface) prefix(text string, width int) string {
	var used fixed.Int26_6
	for i, letter := range text {
		advance, _ := t.face.GlyphAdvance(letter)
		used += advance
		if used.Ceil() > width && i > 0 {
			return text[:i]
		}
	}
	return text
}

// ellipsize returns text if it fits width, and otherwise its start and an ellipsis.
func (t typeface) ellipsize(text string, width int) string {
	if t.prefix(text, width) == text {
		return text
	}
	return t.prefix(text, width-t.width(ellipsis)) + ellipsis
}

// wrap breaks text into at most maxLines lines that fit width, between words if it can.
func (t typeface) wrap(text string, width, maxLines int) []string {
	var lines []string
	for text != "" && len(lines) < maxLines-1 {
		line := t.prefix(text, width)
		lastSpace := strings.LastIndexByte(line, ' ')
		if line != text && lastSpace > 0 {
			line = line[:lastSpace]
		}
		lines = append(lines, line)
		text = strings.TrimLeft(text[len(line):], " ")
	}
	if text != "" {
		lines = append(lines, t.ellipsize(text, width))
	}
	return lines
}

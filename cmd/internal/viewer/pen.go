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

var regularFont, boldFont = parseOnce(goregular.TTF), parseOnce(gobold.TTF)

func parseOnce(data []byte) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, _ := opentype.Parse(data) // newPen has a stand-in
		return parsed
	})
}

// pen writes text at one size.
type pen struct{ face font.Face }

func newPen(f *opentype.Font, pixels float64) pen {
	if f != nil {
		if face, err := opentype.NewFace(f, &opentype.FaceOptions{Size: pixels, DPI: 72}); err == nil {
			return pen{face}
		}
	}
	return pen{basicfont.Face7x13}
}

func (p pen) width(text string) int { return font.MeasureString(p.face, text).Ceil() }

func (p pen) write(on *image.RGBA, x, baseline int, c color.RGBA, text string) {
	(&font.Drawer{Dst: on, Src: image.NewUniform(c), Face: p.face, Dot: fixed.P(x, baseline)}).DrawString(text)
}

// prefix returns as much of a text as fits a width, and at least one letter.
func (p pen) prefix(text string, width int) string {
	var taken fixed.Int26_6
	for i, letter := range text {
		advance, _ := p.face.GlyphAdvance(letter)
		if taken += advance; taken.Ceil() > width && i > 0 {
			return text[:i]
		}
	}
	return text
}

// fit shortens a text that is too wide, and shows that it has.
func (p pen) fit(text string, width int) string {
	if p.prefix(text, width) == text {
		return text
	}
	return p.prefix(text, width-p.width("…")) + "…"
}

// wrap breaks a text into at most so many lines, between words if it can.
func (p pen) wrap(text string, width, most int) (lines []string) {
	for text != "" && len(lines) < most-1 {
		line := p.prefix(text, width)
		if space := strings.LastIndexByte(line, ' '); line != text && space > 0 {
			line = line[:space]
		}
		lines, text = append(lines, line), strings.TrimLeft(text[len(line):], " ")
	}
	if text != "" {
		lines = append(lines, p.fit(text, width))
	}
	return lines
}

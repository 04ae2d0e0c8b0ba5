package channel

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/scene"
)

// HolesOf reports whether an alpha cut may make holes in m, and returns the least alpha that it keeps.
//
// A blended surface is cut where it has less than half of its material's own opacity. So the card
// around a leaf goes, and a pane of glass stays.
func HolesOf(m *scene.Mesh) (cutoff float32, hasHoles bool) {
	const leastCutoff = 1.0 / math.MaxUint16 // a material without any opacity is all hole

	material := materialOf(m)
	switch material.AlphaMode {
	case scene.AlphaMask:
		return material.AlphaCutoff, true
	case scene.AlphaBlend:
		opacity := material.BaseColor[3]
		varies := usable(material.BaseColorTexture) != nil || len(m.Colors) > 0
		return max(opacity/2, leastCutoff), varies || opacity < leastCutoff
	}
	return 0, false
}

func isClear(texel [2]uint32) bool { return texel[1]>>16 == 0 }

// colourClearTexels gives each clear texel of levels a colour from nearby, and leaves it clear. Its
// own is often black, which filtering would draw into the edge of a leaf.
func colourClearTexels(levels []Level) {
	if isClear(levels[len(levels)-1].Texels[0]) {
		return // there is no other colour
	}
	for i := len(levels) - 2; i >= 0; i-- {
		levels[i].colourClearTexels(levels[i+1])
	}
}

// colourClearTexels takes the colours from a texel's neighbours or, if they are clear too, from coarser.
func (l Level) colourClearTexels(coarser Level) {
	for y := range l.Height {
		for x := range l.Width {
			texel := &l.Texels[x+y*l.Width]
			if !isClear(*texel) {
				continue
			}
			source := l.mostOpaqueAround(x, y)
			if isClear(source) {
				source = coarser.Texels[x*coarser.Width/l.Width+y*coarser.Height/l.Height*coarser.Width]
			}
			blue := source[1] & 0xffff
			*texel = [2]uint32{source[0], blue}
		}
	}
}

// mostOpaqueAround returns that of the texel at x, y and its eight neighbours.
func (l Level) mostOpaqueAround(x, y int) (best [2]uint32) {
	for row := max(y-1, 0); row <= min(y+1, l.Height-1); row++ {
		for column := max(x-1, 0); column <= min(x+1, l.Width-1); column++ {
			texel := l.Texels[column+row*l.Width]
			if texel[1] > best[1] { // alpha is in the high bits
				best = texel
			}
		}
	}
	return best
}

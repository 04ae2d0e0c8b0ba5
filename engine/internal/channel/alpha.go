package channel

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/texture"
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
		varies := texture.Usable(material.BaseColorTexture) != nil || len(m.Colors) > 0
		return max(opacity/2, leastCutoff), varies || opacity < leastCutoff
	}
	return 0, false
}

// Package texture brings a scene's images to the device, each only as fine as the voxels can show.
//
// An image is often an atlas, whose UV islands lie side by side with gutters between them. A mipmap
// of the whole image would mix them. So each island gets a mipmap of its own, a chart, which is made
// from the pixels that the island covers and from no others.
//
// A [Use] says that an instance reads an image, and an [Atlas] holds the charts for all uses.
package texture

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Reduction says how the pixels under a texel become one colour.
type Reduction struct {
	WeightByAlpha bool // transparent pixels count less
	Pick          bool // the colour is that of one pixel, and not a mean
}

// Key tells apart the images that need charts of their own.
type Key struct {
	Image *scene.Image
	Reduction
}

// Use is one texture on one instance.
type Use struct {
	Key

	// Footprint is the share of the image's side that one voxel covers, rounded down to a power
	// of 2. It is that of the mesh's typical island.
	Footprint float64

	Unwrap *Unwrap
}

// UseOf returns the use of t by an instance.
func UseOf(instance *pose.Placed, t *scene.Texture, reduction Reduction) Use {
	unwrap := unwrapOf(instance.Prepared, t)
	perUnit := math.Ldexp(1, unwrap.density)
	return Use{
		Key:       Key{Image: t.Image, Reduction: reduction},
		Footprint: math.Exp2(math.Floor(math.Log2(perUnit / instance.StretchOfWhole()))),
		Unwrap:    unwrap,
	}
}

// demand is all uses of one key.
type demand struct {
	Key
	footprint float64            // the least
	unwraps   map[uint64]*Unwrap // by their ids
	signature uint64             // the sum of those ids
}

// demandsOf returns a demand for each key, in the order of their first use.
func demandsOf(uses []Use) (demands []*demand) {
	byKey := map[Key]*demand{}
	for _, use := range uses {
		d := byKey[use.Key]
		if d == nil {
			d = &demand{Key: use.Key, footprint: 1, unwraps: map[uint64]*Unwrap{}}
			byKey[use.Key] = d
			demands = append(demands, d)
		}
		d.footprint = min(d.footprint, use.Footprint)
		if d.unwraps[use.Unwrap.ID] == nil {
			d.unwraps[use.Unwrap.ID] = use.Unwrap
			d.signature += use.Unwrap.ID
		}
	}
	return demands
}

// Usable returns t, or nil if it has no image to load.
func Usable(t *scene.Texture) *scene.Texture {
	if t == nil || t.Image == nil || t.Image.Load == nil {
		return nil
	}
	return t
}

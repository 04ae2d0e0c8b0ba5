package texture

import (
	"fmt"
	"image"
	"math"
)

// cachedImage is an image that has been asked for. It keeps the charts of every size that it has
// had, so that an instance which grows and shrinks decodes nothing twice.
type cachedImage struct {
	Key
	size    image.Point // 0 until it has been decoded
	failure error       // of the last attempt to load the image; there will be no other
	sheets  map[scale]*sheet
	choice
}

// choice says which charts an image's islands read.
type choice struct {
	current   *sheet // nil if there is none
	sizeLimit int    // as in a plan
	signature uint64 // of the demand that it was made for
}

// scale says how often an image is halved.
type scale struct {
	usual int // for a typical island
	least int // for any
}

// sheet is the charts of an image at one scale.
type sheet struct {
	scale    scale
	dropped  int             // how many more halvings the atlas has forced on it
	charts   map[chartID]int // where each starts in the atlas
	checksum uint64          // of the pixels that they were made from
}

// limits are one image's share of the atlas.
type limits struct {
	texels, charts int
	isFull         bool // the atlas has had to drop something
}

// sheetFor returns the sheet for a footprint, which may be new and empty. If the atlas is full, one
// that is too fine will do, since a new one would only push another image's out.
func (c *cachedImage) sheetFor(footprint float64, share limits) *sheet {
	wanted := scaleFor(c.size, footprint, share.texels)
	if share.isFull && c.current != nil && c.current.scale.usual <= wanted.usual {
		return c.current
	}
	if known := c.sheets[wanted]; known != nil {
		return known
	}
	return &sheet{scale: wanted}
}

// scaleFor halves an image until it has at most texelLimit texels and each side fits 16 bits. For a typical
// island, it goes on until a voxel covers less than two texels.
func scaleFor(size image.Point, footprint float64, texelLimit int) (s scale) {
	reduced := size
	for areaOf(reduced) > texelLimit || max(reduced.X, reduced.Y) > math.MaxUint16 {
		reduced = halved(reduced, 1)
		s.least++
	}
	texelsPerVoxel := footprint * float64(min(size.X, size.Y))
	for texelsPerVoxel >= 2 {
		texelsPerVoxel /= 2
		s.usual++
	}
	s.usual = max(s.usual, s.least)
	return s
}

// failureWarning tells the user about c.failure.
func (c *cachedImage) failureWarning() string {
	if c.current != nil {
		return fmt.Sprintf("texture %s cannot be read again, so it keeps the sizes that it had, and a mesh "+
			"that uses a new part of it gets its material's factor: %v", c.Image.Name, c.failure)
	}
	return fmt.Sprintf("texture %s is left out, and its material's factor is used: %v", c.Image.Name, c.failure)
}

func (c *cachedImage) islandsWarning() string {
	return fmt.Sprintf("texture %s has too many UV islands, or they overlap too much, to keep them apart: "+
		"the colours of its gutters may show", c.Image.Name)
}

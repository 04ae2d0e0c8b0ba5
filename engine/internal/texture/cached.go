package texture

import (
	"fmt"
	"image"
	"math"
	"slices"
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
	cutoff    int    // as in a plan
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

// draft is a change to a cachedImage, which leaves that alone until it is committed.
type draft struct {
	cachedImage
	tooManyIslands bool

	// The charts to add to the current sheet.
	added    []addedChart
	texels   []texel
	checksum uint64

	source *source // nil until it is needed
}

type addedChart struct {
	id    chartID
	start int // in the draft's texels
}

// meet makes the draft's image meet a demand.
func (d *draft) meet(wanted *demand, share limits) {
	defer func() { d.source = nil }() // so that few images are held at once
	if d.size == (image.Point{}) {
		d.decode()
		if d.failure != nil {
			return
		}
	}
	target := d.sheetFor(wanted.footprint, share)
	if target == d.current && wanted.signature == d.signature {
		return
	}

	p, tooMany := newPlan(wanted, d.size, target.scale, share.charts)
	d.tooManyIslands = tooMany
	missing := slices.DeleteFunc(p.charts, func(c plannedChart) bool { return target.charts[c.crop.id()] != 0 })
	if len(missing) > 0 {
		d.decode()
		if d.failure != nil {
			return
		}
		d.makeCharts(missing, target.dropped)
	}
	d.choice = choice{current: target, cutoff: p.cutoff, signature: wanted.signature}
}

// decode sets either d.source or d.failure, unless one is set.
func (d *draft) decode() {
	if d.source != nil || d.failure != nil {
		return
	}
	source, err := load(d.Image)
	if err != nil {
		d.failure = err
		return
	}
	if d.size != (image.Point{}) && d.size != source.size {
		d.failure = fmt.Errorf("its size has changed from %v to %v", d.size, source.size)
		return
	}
	d.source = source
	d.size = source.size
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

// scaleFor halves an image until it has at most mostTexels and each side fits 16 bits. For a typical
// island, it goes on until a voxel covers less than two texels.
func scaleFor(size image.Point, footprint float64, mostTexels int) (s scale) {
	for reduced := size; areaOf(reduced) > mostTexels || max(reduced.X, reduced.Y) > math.MaxUint16; s.least++ {
		reduced = halved(reduced, 1)
	}
	for texelsPerVoxel := footprint * float64(min(size.X, size.Y)); texelsPerVoxel >= 2; s.usual++ {
		texelsPerVoxel /= 2
	}
	s.usual = max(s.usual, s.least)
	return s
}

// makeCharts adds charts to the draft, without so many of their finest levels.
func (d *draft) makeCharts(charts []plannedChart, dropped int) {
	length := 0
	for _, chart := range charts {
		length += lengthOfChart(halved(chart.crop.size(), chart.crop.halvings+dropped))
	}
	d.texels = make([]texel, 0, length)
	d.added = make([]addedChart, len(charts))

	shrink := reducer{Reduction: d.Reduction}
	var cover coverage
	for i, chart := range charts {
		c := chart.crop
		cover.draw(chart, d.size)
		levels := shrink.mipmapOf(d.source.readerOf(c, &cover), c.size(), c.halvings+dropped)
		d.added[i] = addedChart{id: c.id(), start: len(d.texels)}
		d.texels = appendChart(d.texels, tileFlagsOf(c), levels)
	}
	d.checksum = d.source.checksum + scramble(uint64(d.size.X)<<32|uint64(d.size.Y))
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
	return fmt.Sprintf("texture %s has too many UV islands to keep them apart, so their colours may mix", c.Image.Name)
}

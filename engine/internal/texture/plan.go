package texture

import (
	"image"
	"math"
	"slices"
)

// plan is the charts that one image needs.
type plan struct {
	charts []plannedChart

	// sizeLimit is the least size class of crop that is too large for a chart. Such islands read the whole image.
	sizeLimit int

	mayMix bool // some do, though the image may have gutters
}

// noSizeLimit lets every island have a chart.
const noSizeLimit = math.MaxInt

// plannedChart is a crop, and an island that has it.
type plannedChart struct {
	crop   crop
	unwrap *Unwrap
	island *island
}

// newPlan returns the plan for an image of some size, with at most chartLimit charts.
func newPlan(d *demand, size image.Point, reduced scale, chartLimit int) (p plan) {
	for _, u := range d.unwraps {
		p.charts = slices.Grow(p.charts, len(u.islands))
		for i := range u.islands {
			s := &u.islands[i]
			p.charts = append(p.charts, plannedChart{crop: u.cropOf(s, size, reduced), unwrap: u, island: s})
		}
	}
	p.dropRepeats()

	tiles := p.isOfTilingMaterial(size)
	if tiles {
		p.limitSizes(p.sizeLimitFor(tilingAllowance(reduced), pixelsOfCrop, size), size)
	} else {
		p.limitSizes(p.sizeLimitFor(atlasAllowance(size), workOf, size), size)
	}
	if len(p.charts) > chartLimit {
		p.limitSizes(0, size)
	}
	p.mayMix = !tiles && p.sizeLimit != noSizeLimit
	return p
}

// dropRepeats keeps one chart for each crop.
func (p *plan) dropRepeats() {
	seen := make(map[chartID]bool, len(p.charts))
	kept := p.charts[:0]
	for _, chart := range p.charts {
		id := chart.crop.id()
		if !seen[id] {
			seen[id] = true
			kept = append(kept, chart)
		}
	}
	p.charts = kept
}

// isOfTilingMaterial reports whether the image repeats, and its islands cover it several times
// over. Such an image is seamless, and a chart for each island would copy it again and again.
func (p plan) isOfTilingMaterial(size image.Point) bool {
	const mostLayers = 4
	repeats := false
	covered := 0
	for _, chart := range p.charts {
		repeats = repeats || chart.crop.repeats(size)
		covered += chart.coveredPixels(size)
	}
	return repeats && covered > mostLayers*areaOf(size)
}

// coveredPixels is a whole number, so that the order of a sum cannot matter.
func (c plannedChart) coveredPixels(size image.Point) int {
	if c.crop.shape == 0 {
		return areaOf(c.crop.size())
	}
	return int(min(float64(c.island.area)*float64(areaOf(size)), float64(areaOf(c.crop.size()))))
}

// tilingAllowance returns how many pixels the crops of a tiling material may have together. It may
// still have a few small details of its own.
func tilingAllowance(reduced scale) int {
	const texels, pixels = 1 << 16, 1 << 21 // of the device's memory, and of the time of loading
	pixelsATexel := math.Ldexp(1, 2*reduced.usual)
	return int(min(texels*pixelsATexel, pixels))
}

func pixelsOfCrop(c plannedChart, _ image.Point) int { return areaOf(c.crop.size()) }

// atlasAllowance returns how much work the charts of any other image may take. Its islands hardly
// overlap as a rule, so all fit.
func atlasAllowance(size image.Point) int {
	const timesTheImage, leastPixels = 8, 32 << 20
	return max(timesTheImage*areaOf(size), leastPixels)
}

// workOf returns about how long a chart takes to make, in the time of one covered pixel.
func workOf(c plannedChart, size image.Point) int {
	const uncoveredAPixel = 8
	return c.coveredPixels(size) + areaOf(c.crop.size())/uncoveredAPixel
}

// sizeLimitFor returns the size class below which the charts' costs fit an allowance.
func (p plan) sizeLimitFor(allowance int, costOf func(plannedChart, image.Point) int, size image.Point) int {
	var costByClass [64]int
	for _, chart := range p.charts {
		if !chart.crop.isWhole() {
			costByClass[chart.crop.sizeClass()] += costOf(chart, size)
		}
	}
	for class, cost := range costByClass {
		allowance -= cost
		if allowance < 0 {
			return class
		}
	}
	return noSizeLimit
}

// limitSizes puts the whole image in place of the crops from a size class on.
func (p *plan) limitSizes(sizeLimit int, size image.Point) {
	p.sizeLimit = sizeLimit
	if sizeLimit == noSizeLimit {
		return
	}
	for i := range p.charts {
		p.charts[i].crop = p.charts[i].crop.orWhole(sizeLimit, size)
	}
	p.dropRepeats()
}

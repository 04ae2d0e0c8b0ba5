package texture

import (
	"image"
	"math"
	"slices"
)

// plan is the charts that one image needs.
type plan struct {
	charts []plannedChart

	// cutoff is the least class of crop that is too large for a chart. Such islands read the whole image.
	cutoff int
}

// noCutoff lets every island have a chart.
const noCutoff = math.MaxInt

// plannedChart is a crop, and an island that has it.
type plannedChart struct {
	crop   crop
	unwrap *Unwrap
	island *island
}

// newPlan returns the plan for an image of some size. If that would take more than mostCharts, all
// islands read the whole image, and tooMany is set.
func newPlan(d *demand, size image.Point, reduced scale, mostCharts int) (p plan, tooMany bool) {
	for _, u := range d.unwraps {
		p.charts = slices.Grow(p.charts, len(u.islands))
		for i := range u.islands {
			s := &u.islands[i]
			p.charts = append(p.charts, plannedChart{crop: u.cropOf(s, size, reduced), unwrap: u, island: s})
		}
	}
	p.dropRepeats()
	p.cut(p.cutoffFor(p.allowance(size, reduced.usual)), size)
	tooMany = len(p.charts) > mostCharts
	if tooMany {
		p.cut(0, size)
	}
	return p, tooMany
}

func (p *plan) dropRepeats() {
	seen := make(map[chartID]struct{}, len(p.charts))
	p.charts = slices.DeleteFunc(p.charts, func(c plannedChart) bool {
		before := len(seen)
		seen[c.crop.id()] = struct{}{}
		return len(seen) == before
	})
}

// allowance returns how many pixels all crops may have together. In an atlas the islands hardly
// overlap, so all fit. A material that tiles is read by many large islands, which would each copy
// it, and it has no gutters to keep out.
func (p plan) allowance(size image.Point, halvings int) int {
	const (
		mostLayers = 4 // how many times the islands of an atlas may cover it
		atlasShare = 8 // of an atlas's pixels; crops overlap even where their islands do not

		freeTexels = 1 << 16 // what any image may add to the device's memory
		freePixels = 1 << 21 // and to the time of loading
	)
	free := min(freeTexels<<min(2*halvings, 16), freePixels)

	// In whole pixels, so that the order of the sum cannot matter.
	covered := 0
	for _, chart := range p.charts {
		c := chart.crop
		if c.shape != 0 {
			covered += int(min(float64(chart.island.area)*float64(areaOf(size)), float64(areaOf(c.size()))))
		} else if !c.isWhole() {
			covered += areaOf(c.size())
		}
	}
	if covered > mostLayers*areaOf(size) {
		return free
	}
	return max(atlasShare*areaOf(size), free)
}

// cutoffFor returns the cutoff below which the crops fit an allowance.
func (p plan) cutoffFor(allowance int) int {
	var pixelsByClass [64]int
	for _, chart := range p.charts {
		c := chart.crop
		if !c.isWhole() {
			pixelsByClass[c.class()] += areaOf(c.size())
		}
	}
	for class, pixels := range pixelsByClass {
		allowance -= pixels
		if allowance < 0 {
			return class
		}
	}
	return noCutoff
}

// cut puts the whole image in place of the crops from a cutoff on.
func (p *plan) cut(cutoff int, size image.Point) {
	p.cutoff = cutoff
	if cutoff == noCutoff {
		return
	}
	for i := range p.charts {
		p.charts[i].crop = p.charts[i].crop.below(cutoff, size)
	}
	p.dropRepeats()
}

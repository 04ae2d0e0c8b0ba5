package texture

import (
	"context"
	"fmt"
	"image"
	"slices"
	"sync"
)

// draft is a change to a cachedImage, which leaves that alone until it is committed.
type draft struct {
	cachedImage
	mayMix bool // as in a plan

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

// meet makes the draft's image meet a demand. It only fails if it is cancelled.
func (d *draft) meet(ctx context.Context, wanted *demand, share limits) error {
	defer func() { d.source = nil }() // so that few images are held at once
	if d.size == (image.Point{}) {
		d.decode()
		if d.failure != nil {
			return nil
		}
	}
	target := d.sheetFor(wanted.footprint, share)
	if target == d.current && wanted.signature == d.signature {
		return nil
	}

	p := newPlan(wanted, d.size, target.scale, share.charts)
	d.mayMix = p.mayMix
	missing := slices.DeleteFunc(p.charts, func(c plannedChart) bool { return target.charts[c.crop.id()] != 0 })
	if len(missing) > 0 {
		d.decode()
		if d.failure != nil {
			return nil
		}
		if err := d.makeCharts(ctx, missing, target.dropped, share); err != nil {
			return err
		}
	}
	d.choice = choice{current: target, sizeLimit: p.sizeLimit, signature: wanted.signature}
	return nil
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

// makeCharts adds charts to the draft, without so many of their finest levels. It drops more if they
// would be far beyond the image's share.
func (d *draft) makeCharts(ctx context.Context, charts []plannedChart, dropped int, share limits) error {
	const mostDrops = 16 // they leave one texel of any chart
	length := lengthOfCharts(charts, dropped)
	for length > min(sharesPerImage*share.texels, mostTexels) && dropped < mostDrops {
		dropped++
		length = lengthOfCharts(charts, dropped)
	}
	d.texels = make([]texel, 0, length)
	d.added = make([]addedChart, len(charts))

	shrink := reducer{Reduction: d.Reduction}
	var cover coverage
	mipmapOf := func(chart plannedChart, halvings int) []level {
		cover.draw(chart, d.size)
		return shrink.mipmapOf(d.source.readerOf(chart.crop, &cover), chart.crop.size(), halvings)
	}
	colourOfImage := sync.OnceValue(func() texel {
		const toOneTexel = 32
		return mipmapOf(plannedChart{crop: wholeCrop(d.size)}, toOneTexel)[0].texels[0]
	})
	for i, chart := range charts {
		if err := ctx.Err(); err != nil {
			return err
		}
		levels := mipmapOf(chart, chart.crop.halvings+dropped)
		if d.WeightByAlpha && isClear(levels) { // its own colour is often black
			paint(levels, clearIn(colourOfImage()))
		}
		d.added[i] = addedChart{id: chart.crop.id(), start: len(d.texels)}
		d.texels = appendChart(d.texels, tileFlagsOf(chart.crop), levels)
	}
	d.checksum = d.source.checksum + scramble(uint64(d.size.X)<<32|uint64(d.size.Y))
	return nil
}

func lengthOfCharts(charts []plannedChart, dropped int) (length int) {
	for _, chart := range charts {
		length += lengthOfChart(halved(chart.crop.size(), chart.crop.halvings+dropped))
	}
	return length
}

package texture

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/voxkiln/voxkiln/vk"
)

const (
	// mostTexels fit the smallest storage buffer that a device may have, with room to spare.
	mostTexels = 12 << 20

	// mostCharts fit that many texels if each is cut down to its last level.
	mostCharts = mostTexels / 4

	// sharesPerImage is how many equal shares of mostTexels one image may be reduced to. Most
	// images need less than one share, and [Atlas.trim] takes back any excess.
	sharesPerImage = 4

	mostDecoders = 8 // images that are decoded at once
)

// Atlas holds the charts of all images in one list. Make one with [NewAtlas].
type Atlas struct {
	Warnings []string

	// Version changes whenever a vertex that had a chart may have another. Texels are only ever
	// appended, except when Repacks changes.
	Version, Repacks int

	images map[Key]*cachedImage
	texels []texel
}

// NewAtlas returns an atlas without images.
func NewAtlas() *Atlas { return &Atlas{images: map[Key]*cachedImage{}, texels: whiteChart()} }

// Bytes returns the charts as the device reads them.
func (a *Atlas) Bytes() []byte { return vk.Bytes(a.texels) }

// Update gives the atlas the charts for uses. It returns the images in which an island that had a
// chart may now have other colours. If it is cancelled, the atlas is as it was.
func (a *Atlas) Update(ctx context.Context, uses []Use) (changed map[Key]bool, err error) {
	demands := demandsOf(uses)
	drafts, err := a.draft(ctx, demands)
	if err != nil {
		return nil, err
	}
	added := 0
	for i := range drafts {
		added += len(drafts[i].texels)
	}
	a.texels = slices.Grow(a.texels, added)

	changed = map[Key]bool{}
	for i := range drafts {
		if a.commit(&drafts[i]) {
			changed[drafts[i].Key] = true
		}
	}
	if len(a.texels) > mostTexels {
		for _, key := range a.trim(demands) {
			changed[key] = true
		}
		a.Version++
	}
	if len(changed) > 0 {
		a.Version++
	}
	return changed, nil
}

// draft returns a draft for each demand, and leaves the atlas alone.
func (a *Atlas) draft(ctx context.Context, demands []*demand) ([]draft, error) {
	share := a.shareAmong(len(demands))
	drafts := make([]draft, len(demands))
	var workers errgroup.Group
	workers.SetLimit(min(runtime.GOMAXPROCS(0), mostDecoders))
	for i, wanted := range demands {
		drafts[i].Key = wanted.Key
		if known := a.images[wanted.Key]; known != nil {
			drafts[i].cachedImage = *known
		}
		workers.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return drafts[i].meet(ctx, wanted, share)
		})
	}
	return drafts, workers.Wait()
}

// shareAmong returns the limits of one of so many images.
func (a *Atlas) shareAmong(images int) limits {
	images = max(images, 1)
	return limits{
		texels: max(min(sharesPerImage*mostTexels/images, mostTexels), 1),
		charts: max(mostCharts/images, 1),
		isFull: a.Repacks > 0,
	}
}

// commit carries a draft out, and reports whether the image's islands now read other charts.
func (a *Atlas) commit(d *draft) (changed bool) {
	c := a.images[d.Key]
	if c == nil {
		c = &cachedImage{Key: d.Key, sheets: map[scale]*sheet{}}
		a.images[d.Key] = c
	}
	if d.failure != nil && c.failure == nil {
		a.Warnings = append(a.Warnings, d.failureWarning())
	}
	if d.mayMix && !slices.Contains(a.Warnings, d.islandsWarning()) {
		a.Warnings = append(a.Warnings, d.islandsWarning())
	}
	changed = c.current != nil && (d.current != c.current || d.sizeLimit != c.sizeLimit)
	c.size = d.size
	c.failure = d.failure
	c.choice = d.choice
	if c.current == nil {
		return changed
	}

	c.sheets[c.current.scale] = c.current
	if c.current.charts == nil {
		c.current.charts = make(map[chartID]int, len(d.added))
	}
	for _, chart := range d.added {
		c.current.charts[chart.id] = len(a.texels) + chart.start
	}
	c.current.checksum += d.checksum
	a.texels = append(a.texels, d.texels...)
	return changed
}

// HasFailed reports whether an image has been asked for, and could never be read.
func (a *Atlas) HasFailed(key Key) bool {
	c := a.images[key]
	return c != nil && c.failure != nil && c.current == nil
}

// Checksum returns a hash of the pixels that the charts of an image were made from, or 0 if it has no charts.
func (a *Atlas) Checksum(key Key) uint64 {
	c := a.images[key]
	if c == nil || c.current == nil {
		return 0
	}
	return c.current.checksum
}

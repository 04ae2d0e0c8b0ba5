package texture

import (
	"maps"
	"slices"
)

// trimmed is an image's current sheet, while the atlas is made to fit.
type trimmed struct {
	*cachedImage
	savings []int // in texels, of dropping each level of its charts in turn
	drops   int   // how many of those are dropped
}

// nextSaving is 0 once each chart is down to its last level.
func (t *trimmed) nextSaving() int {
	if t.drops == len(t.savings) {
		return 0
	}
	return t.savings[t.drops]
}

// trim makes the charts fit mostTexels, and returns the images that have lost a level.
func (a *Atlas) trim(demands []*demand) (coarsened []Key) {
	images := a.dropUnwanted(demands)
	total := len(whiteChart())
	for _, t := range images {
		total += a.measure(t)
	}

	// Drop the largest level of all, until the rest fit.
	for total > mostTexels {
		largest := slices.MaxFunc(images, func(t, u *trimmed) int { return t.nextSaving() - u.nextSaving() })
		if largest.nextSaving() == 0 {
			break
		}
		total -= largest.nextSaving()
		largest.drops++
		coarsened = append(coarsened, largest.Key)
	}

	texels := slices.Grow(whiteChart(), total)
	for _, t := range images {
		t.current.dropped += t.drops
		for id, start := range t.current.charts {
			levels := levelsOf(a.texels[start:])
			t.current.charts[id] = len(texels)
			texels = appendChart(texels, tileFlagsIn(a.texels[start:]), levels[min(t.drops, len(levels)-1):])
		}
	}
	a.texels = texels
	a.Repacks++
	return coarsened
}

// dropUnwanted forgets the charts that demands do not read, and returns the images that have any left.
func (a *Atlas) dropUnwanted(demands []*demand) (images []*trimmed) {
	unwanted := maps.Clone(a.images)
	for _, d := range demands {
		c := a.images[d.Key]
		if c.current == nil {
			continue
		}
		delete(unwanted, d.Key)
		c.sheets = map[scale]*sheet{c.current.scale: c.current}
		read := map[chartID]bool{}
		for _, u := range d.unwraps {
			for i := range u.islands {
				read[c.cropFor(u, &u.islands[i]).id()] = true
			}
		}
		maps.DeleteFunc(c.current.charts, func(id chartID, _ int) bool { return !read[id] })
		images = append(images, &trimmed{cachedImage: c})
	}
	for _, c := range unwanted {
		clear(c.sheets)
		c.choice = choice{}
	}
	return images
}

// measure finds the savings of t, and returns how many texels its charts have.
func (a *Atlas) measure(t *trimmed) (total int) {
	for _, start := range t.current.charts {
		levels := levelsOf(a.texels[start:])
		total++ // for the header
		for i, l := range levels {
			texels := len(l.texels) + 1 // with its entry in the table
			total += texels
			if i == len(levels)-1 {
				continue
			}
			if i == len(t.savings) {
				t.savings = append(t.savings, 0)
			}
			t.savings[i] += texels
		}
	}
	return total
}

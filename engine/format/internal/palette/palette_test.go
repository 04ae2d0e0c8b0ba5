package palette

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
)

func histogramOf(colors []parts.Color) *Histogram {
	var h Histogram
	for _, c := range colors {
		h.Add(c, 1)
	}
	return &h
}

func rgb(r, g, b int) parts.Color { return parts.Color(r | g<<8 | b<<16 | 255<<24) }

// photograph returns n colours along a winding, noisy band.
func photograph(n int) (colors []parts.Color) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		shade := func(turns float64) int { return int(112+110*math.Sin(turns*float64(i)/float64(n))) + random.IntN(24) }
		colors = append(colors, rgb(shade(5), shade(7), shade(11)))
	}
	return colors
}

func TestUpTo255ColoursAreExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		count := rapid.SampledFrom([]int{1, 2, 254, 255}).Draw(t, "count")
		var colors []parts.Color
		for _, c := range rapid.SliceOfNDistinct(rapid.Uint32(), count, count, rapid.ID).Draw(t, "colours") {
			colors = append(colors, parts.Color(c))
		}
		p := Choose(histogramOf(slices.Repeat(colors, 2)))
		for _, c := range colors {
			if got := p.Colors[p.Index(c)]; got != c {
				t.Fatalf("%08x became %08x", c, got)
			}
		}
	})
}

func TestAlphaGivesWayBeforeColour(t *testing.T) {
	var colors []parts.Color
	for i := range 4 * Size {
		colors = append(colors, rgb(i%Size, 0, 1)-parts.Color(i/Size)<<24)
	}
	p := Choose(histogramOf(colors))
	for _, c := range colors {
		if got := p.Colors[p.Index(c)]; got<<8 != c<<8 {
			t.Fatalf("%08x became %08x", c, got)
		}
	}
}

func rootMeanSquareError(colors []parts.Color, nearest func(parts.Color) parts.Color) float64 {
	var sum float64
	for _, c := range colors {
		for i := range 3 {
			sum += math.Pow(float64(c.Component(i))-float64(nearest(c).Component(i)), 2)
		}
	}
	return math.Sqrt(sum / float64(3*len(colors)))
}

func TestManyColoursGetAPaletteThatFitsThem(t *testing.T) {
	// The best fixed palette of about this size: the middles of 8x8x4 boxes.
	fixed := func(c parts.Color) parts.Color { return c&0xc0e0e0 | 0x201010 }
	for _, n := range []int{300, 5000, 200_000} {
		colors := photograph(n)
		p := Choose(histogramOf(colors))
		got := rootMeanSquareError(colors, func(c parts.Color) parts.Color { return p.Colors[p.Index(c)] })
		if limit := rootMeanSquareError(colors, fixed) / 2; len(p.Colors) != Size || got > limit {
			t.Errorf("%d colours became %d with an error of %.2f, want %d and at most %.2f", n, len(p.Colors), got, Size, limit)
		}
	}
}

func TestARareColourThatStandsOutIsKept(t *testing.T) {
	h, red := histogramOf(nil), rgb(255, 0, 0)
	for i := range 2000 {
		h.Add(rgb(i%10, 100+i/10%20, 100+i/200), 10)
	}
	h.Add(red, 1)
	if p := Choose(h); p.Colors[p.Index(red)] != red {
		t.Errorf("red became %08x", p.Colors[p.Index(red)])
	}
}

func TestTheOrderOfColoursAndMergesDoesNotMatter(t *testing.T) {
	colors := photograph(200_000)
	want := Choose(histogramOf(colors))
	slices.Reverse(colors)
	merged := histogramOf(colors[:100])
	merged.Merge(histogramOf(colors[100:150_000]))
	merged.Merge(histogramOf(colors[150_000:]))
	if !slices.Equal(Choose(merged).Colors, want.Colors) {
		t.Error("the palette is another")
	}
}

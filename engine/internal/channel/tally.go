package channel

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Tally adds up the needs of instances that come and go. Its work goes by the number of distinct
// needs, and not by that of the instances. The zero Tally is empty.
type Tally struct {
	counts map[need]int
	seen   map[textureKey]int // in which order the textures were first needed

	// Version changes whenever the sum of the needs may have.
	Version int
}

// need is one thing that a [Needs] asks for. Only the fields of one kind are set.
type need struct {
	alphaBlends bool

	channel string
	values  valueRange

	texture   textureKey
	footprint float64
}

// Add counts needs.
func (t *Tally) Add(needs Needs) { t.change(needs, 1) }

// Remove takes back an [Tally.Add] of the same needs.
func (t *Tally) Remove(needs Needs) { t.change(needs, -1) }

func (t *Tally) change(needs Needs, by int) {
	if needs.alphaBlends {
		t.count(need{alphaBlends: true}, by)
	}
	for channel, values := range needs.ranges {
		values.largest = leadingBitsOf(values.largest)
		t.count(need{channel: channel, values: values}, by)
	}
	for _, key := range needs.footprints.order {
		t.count(need{texture: key, footprint: needs.footprints.least[key]}, by)
	}
}

// leadingBitsOf rounds x down to 10 bits, so that values which differ for each instance make few
// needs. That changes no scale.
func leadingBitsOf(x float64) float64 {
	const droppedBits = 52 - 9
	return math.Float64frombits(math.Float64bits(x) >> droppedBits << droppedBits)
}

func (t *Tally) count(n need, by int) {
	if t.counts == nil {
		t.counts = map[need]int{}
		t.seen = map[textureKey]int{}
	}
	if _, found := t.seen[n.texture]; !found {
		t.seen[n.texture] = len(t.seen)
	}
	before := t.counts[n]
	t.counts[n] = before + by
	if before+by == 0 {
		delete(t.counts, n)
	}
	if before == 0 || before+by == 0 {
		t.Version++
	}
}

// Sum returns the needs of all that is counted.
func (t *Tally) Sum() Needs {
	sum := Needs{ranges: map[string]valueRange{}}
	byTexture := func(a, b need) int { return cmp.Compare(t.seen[a.texture], t.seen[b.texture]) }
	for _, n := range slices.SortedFunc(maps.Keys(t.counts), byTexture) {
		switch {
		case n.alphaBlends:
			sum.alphaBlends = true
		case n.channel != "":
			widen(sum.ranges, n.channel, n.values)
		default:
			sum.footprints.add(n.texture, n.footprint)
		}
	}
	return sum
}

package channel

import (
	"cmp"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/texture"
)

// Tally adds up the needs of instances that come and go. Its work goes by the number of distinct
// needs, and not by that of the instances. The zero Tally is empty.
type Tally struct {
	entries map[need]entry
	seen    map[texture.Key]int // in which order the textures were first needed

	// Version changes whenever the sum of the needs may have.
	Version int
}

// need is one thing that a [Needs] asks for. Only the fields of one kind are set.
type need struct {
	alphaBlends bool

	channel string
	values  valueRange

	texture   texture.Key
	footprint float64
	unwrapID  uint64 // it stays the same when a mesh gets new vertices
}

// entry is how often a need has been added.
type entry struct {
	count int
	use   texture.Use // if it is for a texture
	order int         // of that texture, in seen
}

// Add counts needs.
func (t *Tally) Add(needs Needs) { t.change(needs, 1) }

// Remove takes back an [Tally.Add] of the same needs.
func (t *Tally) Remove(needs Needs) { t.change(needs, -1) }

func (t *Tally) change(needs Needs, by int) {
	if needs.alphaBlends {
		t.count(need{alphaBlends: true}, texture.Use{}, by)
	}
	for channel, values := range needs.ranges {
		values.largest = leadingBitsOf(values.largest)
		t.count(need{channel: channel, values: values}, texture.Use{}, by)
	}
	for _, use := range needs.textures {
		t.count(need{texture: use.Key, footprint: use.Footprint, unwrapID: use.Unwrap.ID}, use, by)
	}
}

// leadingBitsOf rounds x down to 10 bits, so that values which differ for each instance make few
// needs. That changes no scale.
func leadingBitsOf(x float64) float64 {
	const droppedBits = 52 - 9
	return math.Float64frombits(math.Float64bits(x) >> droppedBits << droppedBits)
}

func (t *Tally) count(n need, use texture.Use, by int) {
	if t.entries == nil {
		t.entries = map[need]entry{}
		t.seen = map[texture.Key]int{}
	}
	if _, found := t.seen[n.texture]; !found {
		t.seen[n.texture] = len(t.seen)
	}
	before := t.entries[n].count
	t.entries[n] = entry{count: before + by, use: use, order: t.seen[n.texture]}
	if before+by == 0 {
		delete(t.entries, n)
	}
	if before == 0 || before+by == 0 {
		t.Version++
	}
}

// Sum returns the needs of all that is counted.
func (t *Tally) Sum() Needs {
	sum := Needs{ranges: map[string]valueRange{}}
	var textures []entry
	for n, e := range t.entries {
		switch {
		case n.alphaBlends:
			sum.alphaBlends = true
		case n.channel != "":
			widen(sum.ranges, n.channel, n.values)
		default:
			textures = append(textures, e)
		}
	}
	slices.SortFunc(textures, func(a, b entry) int { return cmp.Compare(a.order, b.order) })
	for _, e := range textures {
		sum.textures = append(sum.textures, e.use)
	}
	return sum
}

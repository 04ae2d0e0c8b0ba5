package slicemap

import "github.com/voxkiln/voxkiln/engine/internal/spirv"

// Verdicts are the answer to a [Culling]. They can be read once its recording is done.
type Verdicts struct {
	plan    Plan
	casters []uint32 // sorted
	drawn   map[uint32]bool
	words   []uint32 // for each caster a word of flags, and a bit for each slice that needs its volume
}

// Verdict is what culling has found out about one caster.
type Verdict struct {
	Object    uint32
	Drawn     bool         // if not, the caster misses the grid, and nothing is known of it
	Lit       bool         // the light may reach it
	Intervals [][2]float64 // depths of the lens, at which receivers are in its shadow volume
}

func newVerdicts(plan Plan, casters []uint32) *Verdicts {
	v := &Verdicts{plan: plan, casters: casters, drawn: map[uint32]bool{}}
	v.words = make([]uint32, len(casters)*v.wordsPerCaster())
	return v
}

func (v *Verdicts) wordsPerCaster() int { return 1 + v.plan.Words() }

// Lens returns the lens that the depths of [Verdict.Intervals] are measured in.
func (v *Verdicts) Lens() Lens { return v.plan.Lens }

// List returns the verdict on each caster, in the order of their objects.
func (v *Verdicts) List() []Verdict {
	stride := v.wordsPerCaster()
	list := make([]Verdict, len(v.casters))
	for i, object := range v.casters {
		words := v.words[i*stride:][:stride]
		list[i] = Verdict{
			Object:    object,
			Drawn:     v.drawn[object],
			Lit:       (words[0] & spirv.VerdictLit) != 0,
			Intervals: v.intervalsOf(words[1:]),
		}
	}
	return list
}

// intervalsOf returns the depths of each run of set bits in a plane.
func (v *Verdicts) intervalsOf(plane []uint32) (intervals [][2]float64) {
	isSet := func(slice int) bool { return (plane[slice/slicesPerWord]>>(slice%slicesPerWord))&1 != 0 }
	for slice := range v.plan.Slices {
		if !isSet(slice) {
			continue
		}
		start := v.plan.SliceStart(nil, float64(slice))
		end := v.plan.SliceStart(nil, float64(slice+1))
		if slice > 0 && isSet(slice-1) {
			intervals[len(intervals)-1][1] = end
		} else {
			intervals = append(intervals, [2]float64{start, end})
		}
	}
	return intervals
}

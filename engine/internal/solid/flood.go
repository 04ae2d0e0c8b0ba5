package solid

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	wordBytes = 4

	// maxRegions is how many regions a label can index. It shares its word with a count.
	maxRegions = 1 << (32 - spirv.RegionCountBits)
)

// flood finds the connected parts of empty space by union-find, so that its time does not
// depend on how far the outside has to travel. A region is a set of empty children of one
// block that are joined by their faces. Region 0 is the outside of the grid.
type flood struct {
	regions pass.List
	labels  *vk.Buffer // at each block's address, its first region and their number
	parents *vk.Buffer // the union-find forest: for each region, its parent

	// unsettled is a flag, kept as a capacity of size 0. A thread that runs out of steps
	// overflows it, so the frame is recorded again, with more rounds of joining.
	unsettled   pass.Capacity
	extraRounds int
}

// Flood finds which empty voxels of t the outside reaches, through faces of empty voxels.
// [Pass.Enclose] then sets the others. The levels come from a walk of t.
func (p *Pass) Flood(r *pass.Recorder, t *tree.Pass, levels []pass.List) {
	r.Label("flood")
	f := &p.flood
	if f.unsettled.Used > 0 {
		f.extraRounds = 2*f.extraRounds + 1
		f.unsettled = pass.Capacity{}
	}
	f.reset(r, t)
	buffers := p.floodBuffers(t)

	// Label: split the empty children of each block into regions.
	for level := range levels {
		buffers["Blocks"] = levels[level].Buffer
		push := spirv.SolidArgs{Level: int32(level)}
		args := vk.Args{Buffers: buffers, Push: vk.BytesOf(&push)}
		levels[level].DispatchEach(r, spirv.SolidLabel, pass.Variant{}, args)
	}

	// Join each region with its neighbours. Only the last round may leave the flag set, or an
	// earlier flood of this recording. So the flag is saved in a spare word of the state, and
	// restored before each round.
	const flag, saved = spirv.SolidStateUnsettled, spirv.SolidStateApart
	r.Copy(p.state, saved, p.state, flag, wordBytes)
	for range 1 + f.extraRounds {
		r.Copy(p.state, flag, p.state, saved, wordBytes)
		f.regions.DispatchEach(r, spirv.SolidJoin, pass.Variant{}, vk.Args{Buffers: buffers})
	}
	r.Mark("flood")
}

// Enclose sets the voxels and children of t that the last [Pass.Flood] did not reach.
func (p *Pass) Enclose(r *pass.Recorder, t *tree.Pass) {
	r.Label("flood")
	p.flood.regions.DispatchEach(r, spirv.SolidEnclose, pass.Variant{}, vk.Args{Buffers: p.floodBuffers(t)})
	r.Expect(&p.flood.unsettled, p.state, spirv.SolidStateUnsettled)
	r.Mark("enclose")
}

// reset sizes the buffers for t, and leaves only the outside as a region.
func (f *flood) reset(r *pass.Recorder, t *tree.Pass) {
	f.regions.Reset(r, "empty regions", min(2*t.Cells(), maxRegions/2))
	if f.regions.Slots() > maxRegions {
		r.Fail(fmt.Errorf("%w: a flood can tell at most %d empty regions apart", pass.ErrOverLimit, maxRegions))
	}
	r.Reserve(&f.labels, "regions' labels", wordBytes*t.Cells())
	r.Reserve(&f.parents, "regions' parents", wordBytes*f.regions.Slots())
	r.Zero(f.labels)
	r.Fill(f.parents, 0, wordBytes, 0) // the outside is its own root
}

func (p *Pass) floodBuffers(t *tree.Pass) pass.Buffers {
	return pass.Buffers{
		"Pool":    t.Pool,
		"PoolOut": t.Pool,
		"State":   p.state,
		"Regions": p.flood.regions.Buffer,
		"Labels":  p.flood.labels,
		"Parents": p.flood.parents,
	}
}

package solid

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/vk"
)

// mostRegions is how many the word of a label can name.
const mostRegions = 1 << (32 - spirv.RegionCountBits)

// flood finds the connected regions of empty space by union-find, so that its time
// does not depend on how far the outside has to travel.
type flood struct {
	regions         pass.List
	labels, parents *vk.Buffer

	unsettled pass.Capacity
	repeats   int // of the joining
}

func (p *Pass) floodBuffers(t *tree.Pass) pass.Buffers {
	return pass.Buffers{"Pool": t.Pool, "PoolOut": t.Pool, "State": p.state, "Regions": p.regions.Buffer, "Labels": p.labels, "Parents": p.parents}
}

// Flood finds what the outside reaches through voxels that are not set.
func (p *Pass) Flood(r *pass.Recorder, t *tree.Pass, levels []pass.List) {
	if p.unsettled.Used > 0 {
		p.repeats, p.unsettled = 2*p.repeats+1, pass.Capacity{}
	}
	p.regions.Reset(r, "empty regions", min(2*t.Cells(), mostRegions/2))
	if p.regions.Slots() > mostRegions {
		r.Fail(fmt.Errorf("%w: a flood can tell at most %d empty regions apart", pass.ErrOverLimit, mostRegions))
	}
	r.Reserve(&p.labels, "regions' labels", 4*t.Cells())
	r.Reserve(&p.parents, "regions' parents", 4*p.regions.Slots())
	r.Zero(p.labels)
	r.Fill(p.parents, 0, 4, 0)

	buffers := p.floodBuffers(t)
	for level := range levels {
		buffers["Blocks"] = levels[level].Buffer
		levels[level].DispatchEach(r, spirv.SolidLabel, pass.Variant{}, vk.Args{Buffers: buffers, Push: vk.BytesOf(&spirv.SolidArgs{Level: int32(level)})})
	}
	// Only the last round of this flood counts, and any earlier flood of the recording.
	r.Copy(p.state, spirv.SolidStateApart, p.state, spirv.SolidStateUnsettled, 4)
	for range 1 + p.repeats {
		r.Copy(p.state, spirv.SolidStateUnsettled, p.state, spirv.SolidStateApart, 4)
		p.regions.DispatchEach(r, spirv.SolidJoin, pass.Variant{}, vk.Args{Buffers: buffers})
	}
	r.Mark("flood")
}

// Enclose sets what the flood has not reached.
func (p *Pass) Enclose(r *pass.Recorder, t *tree.Pass) {
	p.regions.DispatchEach(r, spirv.SolidEnclose, pass.Variant{}, vk.Args{Buffers: p.floodBuffers(t)})
	r.Expect(&p.unsettled, p.state, spirv.SolidStateUnsettled)
	r.Mark("enclose")
}

package channel

import (
	"maps"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// SumsMemoryDivisor bounds the sums: under a memory limit, they take at most the limit over SumsMemoryDivisor.
const SumsMemoryDivisor = 4

// accumulator records the three steps that turn fragments into rows: clear the sums, gather
// the fragments into them, and resolve them.
type accumulator struct {
	gatherShader  spirv.Shader
	resolveShader spirv.Shader
	variant       pass.Variant
	push          spirv.ChannelArgs
	buffers       pass.Buffers

	sums         *vk.Buffer
	rowsPerRound int // whose sums fit that buffer
}

// reserveSums makes room for the sums of one round, and returns the accumulator for the rows
// of a section. The rows must have been reserved.
func (p *Pass) reserveSums(r *pass.Recorder, lib *Library, t *tree.Pass, s section) *accumulator {
	a := &accumulator{
		gatherShader:  spirv.ChannelGather,
		resolveShader: spirv.ChannelResolve,
		variant:       pass.Variant{Mode: lib.mode},
		push:          p.pushFor(lib, s),
	}
	a.push.EmissiveScale = lib.Scale(volume.Emissive)
	if lib.alphaBlends && lib.Has(volume.Albedo) {
		// One more word sums the weight of what is transparent.
		a.variant.Mode |= spirv.WithClear
		a.push.ClearSum = a.push.SumWords
		a.push.SumWords++
	}
	// The shaders also read the sums four words at a time.
	a.push.SumWords = uint32(4 * pass.CeilDiv(int(a.push.SumWords), 4))
	if p.Sampled {
		a.gatherShader = spirv.ChannelGatherSamples
		a.resolveShader = spirv.ChannelResolveSamples
		a.push.SumWords = spirv.SampleBytes // a word for each byte of a sample
	}

	a.rowsPerRound = min(p.rows[s].Size, max(mostSumBytes(r)/a.bytesPerRow(), brickVoxels))
	r.Extend(&p.Spare, "voxels' sums", a.rowsPerRound*a.bytesPerRow(), 0)
	a.sums = p.Spare
	a.buffers = pass.Buffers{
		"Pool":       t.Pool,
		"Cells":      t.LastCells().Buffer,
		"Links":      p.Links,
		"State":      p.state,
		"Places":     p.places,
		"Sums":       p.Spare,
		"SumsByFour": p.Spare,
		"Values":     p.Values,
		"Order":      p.order,
		"Terms":      p.userTerms,
	}
	return a
}

func mostSumBytes(r *pass.Recorder) int {
	most := r.Pipelines.Device.Info().Limits.StorageBytes
	if r.Arena.Limit > 0 {
		most = min(most, r.Arena.Limit/SumsMemoryDivisor)
	}
	return int(most)
}

func (a *accumulator) bytesPerRow() int { return wordBytes * int(a.push.SumWords) }

func (a *accumulator) args() vk.Args { return vk.Args{Push: vk.BytesOf(&a.push), Buffers: a.buffers} }

// clear starts the sums of count rows from first on, in which values lose lostBits of precision.
func (a *accumulator) clear(r *pass.Recorder, first, count, lostBits int) {
	a.push.Skipped = uint32(first)
	a.push.Summed = uint32(count)
	a.push.Coarseness = int32(lostBits)
	r.Fill(a.sums, 0, count*a.bytesPerRow(), 0)
}

// gather adds the fragments of one group to the sums of their voxels.
func (a *accumulator) gather(r *pass.Recorder, fragments *pass.List, materials pass.Buffers) {
	maps.Copy(a.buffers, materials)
	fragments.DispatchEach(r, a.gatherShader, a.variant, a.args())
}

// resolve turns the sums into values, and writes the rows.
func (a *accumulator) resolve(r *pass.Recorder) {
	strips := pass.CeilDiv(int(a.push.Summed), spirv.Strip*r.Pipelines.ItemsPerThread())
	r.DispatchThreads(a.resolveShader, a.variant, a.args(), strips*spirv.Strip)
}

package channel

import (
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// SumsMemoryDivisor bounds the sums: under a memory limit, they take at most the limit over SumsMemoryDivisor.
const SumsMemoryDivisor = 4

// sumSharedVoxels adds the pieces to the sums of their voxels, and resolves those into rows.
func (b *blender) sumSharedVoxels() {
	variant := b.lib.sumVariant()
	if variant.Mode == 0 { // the only channel is a crisp albedo
		return
	}
	words := int(b.lib.push.SumWords)
	if variant.Mode&spirv.WithClear != 0 {
		// One more word sums the weight of what is transparent.
		b.push.ClearSum = uint32(words)
		words++
	}
	words = 4 * pass.CeilDiv(words, 4) // the shaders also read the sums four words at a time

	b.inRounds(words, func() {
		// Voxels whose sums overflowed are summed again, with fewer bits.
		for lostBits := range b.lostBits[b.section].Size + 1 {
			b.push.Coarseness = int32(lostBits)
			b.clearSums()
			b.pieces.DispatchEach(b.r, spirv.ChannelGather, variant, b.args())
			b.r.Mark("channel sums")
			b.resolve(spirv.ChannelResolve, variant)
		}
	})
}

// keepLargestSamples computes the rows of the slicing methods. Each row has a slot.
func (b *blender) keepLargestSamples() {
	const wordsASlot = spirv.SampleBytes // a word for each byte of a sample
	variant := pass.Variant{Mode: b.lib.mode}
	b.inRounds(wordsASlot, func() {
		b.clearSums()
		b.Group.Surface.Fragments.DispatchEach(b.r, spirv.ChannelGatherSamples, variant, b.args())
		b.r.Mark("channel sums")
		b.resolve(spirv.ChannelResolveSamples, variant)
	})
}

// inRounds gives each slot sums of so many words. They may take more memory than the rows, so it may
// call record several times, each for some of the slots.
func (b *blender) inRounds(words int, record func()) {
	slots := b.rows[b.section].Size
	slotsARound := min(slots, max(b.mostSumBytes()/(words*wordBytes), brickVoxels))
	b.r.Extend(&b.Spare, "voxels' sums", slotsARound*words*wordBytes, 0)
	b.buffers["Sums"] = b.Spare
	b.buffers["SumsByFour"] = b.Spare
	b.push.SumWords = uint32(words)
	for first := 0; first < slots; first += slotsARound {
		b.push.Skipped = uint32(first)
		b.push.Summed = uint32(min(slotsARound, slots-first))
		record()
	}
}

// mostSumBytes leaves half of the free memory to the buffers that follow, unless the rounds would then be very many.
func (b *blender) mostSumBytes() int {
	const leastDivisor = 8 * SumsMemoryDivisor
	most := b.r.Pipelines.Device.Info().Limits.StorageBytes
	if limit := b.r.Arena.Limit; limit > 0 {
		affordable := max((limit-b.r.Arena.Bytes)/2, int64(b.Spare.Size()), limit/leastDivisor)
		most = min(most, limit/SumsMemoryDivisor, affordable)
	}
	return int(most)
}

func (b *blender) clearSums() { b.r.Fill(b.Spare, 0, int(b.push.Summed*b.push.SumWords)*wordBytes, 0) }

// resolve runs a shader that turns the sums of this round into rows.
func (b *blender) resolve(shader spirv.Shader, variant pass.Variant) {
	strips := pass.CeilDiv(int(b.push.Summed), spirv.Strip*b.r.Pipelines.ItemsPerThread())
	b.r.DispatchThreads(shader, variant, b.args(), strips*spirv.Strip)
	b.r.Mark("channel values")
}

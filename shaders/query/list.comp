#version 450
// Lists each brick's voxels, at a place that it takes from a counter or finds in the
// prefix sum (Rauwendaal, section 3.4).
#include "pass.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) buffer Offsets { uint offsets[]; };
layout(binding = 3) writeonly buffer Voxels { uvec2 voxels[]; };

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    uvec2 mask = voxelsOf(block);
    uint place = HAS(BY_PREFIX_SUM) ? 0u : atomicAdd(offsets[0], countOf(mask));
    [[unroll]] for (uint tier = 0u; tier < TIERS; tier++) {
        if (HAS(BY_PREFIX_SUM)) place += offsets[args.tiers[tier] + (index >> tier * FAN_BITS)];
    }
    for (; !isEmpty(mask) && place < args.count; mask = withoutFirst(mask)) {
        voxels[place++] = makeFragment(cornerOf(block) + offsetOf(firstOf(mask)), uvec2(0)).xy;
    }
}

#version 450
// Lists each brick's voxels, at a place that it takes from a counter or finds in the
// prefix sum (Rauwendaal, section 3.4).
#include "pass.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) buffer Offsets { uint offsets[]; };
layout(binding = 3) writeonly buffer Voxels { uvec2 voxels[]; }; // packed as a fragment's brick is

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    uvec2 mask = voxelsOf(block);

    uint place = 0u;
    if (!HAS(BY_PREFIX_SUM)) {
        place = atomicAdd(offsets[TOTAL_WORD], countOf(mask));
    }
    [[unroll]] for (uint tier = 0u; tier < TIERS; tier++) {
        if (HAS(BY_PREFIX_SUM)) {
            uint entry = index >> (tier * FAN_BITS);
            place += offsets[args.tiers[tier] + entry];
        }
    }

    for (; !isEmpty(mask) && place < args.count; mask = withoutFirst(mask)) {
        ivec3 voxel = cornerOf(block) + offsetOf(firstOf(mask));
        voxels[place] = makeFragment(voxel, uvec2(0)).xy;
        place++;
    }
}

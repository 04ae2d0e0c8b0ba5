#version 450
// Fills the lowest tier of the prefix sum with the number of voxels in each brick.
#include "pass.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) writeonly buffer Offsets { uint offsets[]; };

void main() {
    MY_ITEM(Blocks, index);
    offsets[args.tiers.x + index] = countOf(voxelsOf(readBlocks(index)));
}

#version 450
// Starts the prefix sum with the voxels of each brick.
#include "pass.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) writeonly buffer Offsets { uint offsets[]; };

void main() {
    MY_ITEM(Blocks, index);
    offsets[args.tiers.x + index] = countOf(voxelsOf(readBlocks(index)));
}

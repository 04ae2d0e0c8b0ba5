#version 450
// Writes each fragment's voxels into its brick.
#include "lib/compute.glsl"
#include "descend.glsl"

layout(binding = 2) buffer PoolOut { uint words[]; };

void main() {
    uint i = threadIndex() * FRAGMENTS_A_THREAD, end = min(i + FRAGMENTS_A_THREAD, lengthOfFragments());
    uint root = args.root, depth = args.depth;
    if (i >= end) return;
    do {
        uvec4 fragment = itemOfFragments(i);
        uint brick = descend(root, depth, brickOf(fragment), 0u);
        uvec2 mask = brick == 0u ? uvec2(0) : maskOf(fragment);
        if (mask.x != 0u) atomicOr(words[2u * brick], mask.x);
        if (mask.y != 0u) atomicOr(words[2u * brick + 1u], mask.y);
    } while (++i < end);
}

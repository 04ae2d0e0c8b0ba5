#version 450
// Keeps the largest of each byte that the slicing methods have drawn for a voxel. A
// fragment is one voxel, and Owners has its albedo and both parts of its normal.
#include "pass.glsl"

INPUT_LIST(0, Fragments)
INPUT(3, Links, 1, uint)
layout(binding = 4) buffer Sums { uint sums[]; };
INPUT(5, Owners, 4, uvec4)

void main() {
    MY_ITEM(Fragments, index);
    uvec4 fragment = readFragments(index), drawn = readOwners(index);
    VoxkilnCube brick = voxkilnFind(openSurface(), 4 * brickOf(fragment), 0);
    uint row = readLinks(brick.address) - args.firstRow - args.skipped + countOf(readPool(brick.address) & before(firstOf(maskOf(fragment))));
    if (!brick.stored || row >= args.summed) return; // rows before the round's wrap around
    [[unroll]] for (uint i = 0u; i < SAMPLE_BYTES; i++) {
        uint value = drawn[i / 4u] >> 8u * (i % 4u) & 255u;
        if (value != 0u) atomicMax(sums[row * SAMPLE_BYTES + i], value);
    }
}

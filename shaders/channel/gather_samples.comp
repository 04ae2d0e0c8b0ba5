#version 450
// Keeps the largest of each byte that the slicing methods have drawn for a voxel. A
// fragment is one voxel here, and its item in Owners is the sample: a word for the
// albedo, and one each for the positive and the negative part of the normal.
#include "pass.glsl"

INPUT_LIST(0, Fragments)
INPUT(3, Links, 1, uint)
layout(binding = 4) buffer Sums { uint sums[]; };
INPUT(5, Owners, 4, uvec4)

uint byteOf(uvec4 words, uint index) { return (words[index / 4u] >> (8u * (index % 4u))) & 0xffu; }

void main() {
    MY_ITEM(Fragments, index);
    uvec4 fragment = readFragments(index);
    uvec4 drawn = readOwners(index);
    VoxkilnCube brick = voxkilnFind(openSurface(), 4 * brickOf(fragment), 0);
    uint firstRow = indexInRound(readLinks(brick.address));
    uvec2 earlierVoxels = readPool(brick.address) & before(firstOf(maskOf(fragment)));
    uint row = firstRow + countOf(earlierVoxels);
    if (!brick.stored || row >= args.summed) {
        return;
    }
    [[unroll]] for (uint i = 0u; i < SAMPLE_BYTES; i++) {
        uint value = byteOf(drawn, i);
        if (value != 0u) {
            atomicMax(sums[row * SAMPLE_BYTES + i], value);
        }
    }
}

#version 450
// Flags the children that the nodes of one level need. Cells has one fragment for each
// cell above the bricks, and each thread flags the child on the way down to its fragment.
#include "pass.glsl"

INPUT_LIST(0, Cells)
layout(binding = 2) buffer PoolOut { uint words[]; };

void main() {
    MY_ITEM(Cells, index);
    VoxkilnTree tree = voxkilnOpen(0u);
    ivec3 voxel = 4 * brickOf(readCells(index));
    uint address = cellAbove(tree, voxel, args.level);
    uint bit = 1u << (voxkilnChildIndex(tree, args.level, voxel) % 32u);
    // Most threads find the child flagged already. Reading a stale 0 only costs an atomic.
    bool needsFlag = address != 0u && (readPool(address).x & bit) == 0u;
    if (needsFlag) {
        atomicOr(words[2u * address], bit);
    }
}

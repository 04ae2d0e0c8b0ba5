#version 450
// Marks the children that the nodes of one level need.
#include "pass.glsl"

INPUT_LIST(0, Cells)
layout(binding = 2) buffer PoolOut { uint words[]; };

void main() {
    MY_ITEM(Cells, index);
    VoxkilnTree tree = voxkilnOpen(0u);
    ivec3 voxel = 4 * brickOf(readCells(index));
    uint cell = cellAbove(tree, voxel, args.level), bit = 1u << voxkilnChildIndex(tree, args.level, voxel) % 32u;
    // Most find it flagged already. A stale zero only costs an atomic.
    if (cell != 0u && (readPool(cell).x & bit) == 0u) atomicOr(words[2u * cell], bit);
}

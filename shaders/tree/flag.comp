#version 450
// Marks the children that the nodes of one level need.
#include "lib/compute.glsl"
#include "descend.glsl"

INPUT_LIST(0, Cells)
layout(binding = 2) buffer PoolOut { uint words[]; };

void main() {
    Share mine = MY_ITEMS(Cells, 1u);
    if (mine.first >= mine.end) return;
    uvec3 brick = brickOf(readCells(mine.first));
    uint below = args.depth - args.level;
    uint node = descend(args.root, args.depth, brick, below), child = childOf(brick, below - 1u);
    uint cell = node + child / 32u, bit = 1u << child % 32u;
    // Most find it flagged already. A stale zero only costs an atomic.
    if (node != 0u && (readPool(cell).x & bit) == 0u) atomicOr(words[2u * cell], bit);
}

#version 450
// Marks the children that the nodes of one level need.
#include "lib/compute.glsl"
#include "descend.glsl"

layout(binding = 2) buffer PoolOut { uint words[]; };

void main() {
    uint i = threadIndex() * FRAGMENTS_A_THREAD, end = min(i + FRAGMENTS_A_THREAD, lengthOfFragments());
    uint root = args.root, depth = args.depth, below = depth - args.level;
    if (i >= end) return;
    // Neighbours in the list mostly share a cell, which then takes one atomic.
    uint pendingCell = 0u, pendingBits = 0u;
    do {
        uvec3 brick = brickOf(itemOfFragments(i));
        uint node = descend(root, depth, brick, below), child = childOf(brick, below - 1u);
        uint cell = node == 0u ? 0u : node + child / 32u;
        if (cell != pendingCell && pendingCell != 0u) atomicOr(words[2u * pendingCell], pendingBits);
        pendingBits = (cell == pendingCell ? pendingBits : 0u) | 1u << child % 32u;
        pendingCell = cell;
    } while (++i < end);
    if (pendingCell != 0u) atomicOr(words[2u * pendingCell], pendingBits);
}

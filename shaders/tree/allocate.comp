#version 450
// Gives each cell of one level room for the children that it has flagged.
#include "lib/compute.glsl"
#include "descend.glsl"

layout(binding = 2) buffer PoolOut { uvec2 cells[]; };
layout(binding = 3) buffer State { TreeState state; };

void main() {
    uint at = state.first + threadIndex(), capacity = state.capacity;
    if (at >= state.end) return;
    uint mask = cells[at].x;
    if (mask == 0u) return;
    uint size = bitCount(mask) * (args.level + 1u == args.depth ? 1u : NODE_CELLS);
    uint first = atomicAdd(state.top, size);
    cells[at] = first + size <= capacity ? uvec2(mask, first) : uvec2(0);
}

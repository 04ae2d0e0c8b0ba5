#version 450
// Gives each cell of one level room for the children that it has flagged.
#include "lib/compute.glsl"
#include "descend.glsl"
#include "pool.glsl"

void main() {
    uint at = state.first + threadIndex();
    if (at >= state.end) return;
    uint mask = cells[at].x;
    if (mask == 0u) return;
    uint first = take(bitCount(mask) * NODE_CELLS);
    cells[at] = uvec2(first == 0u ? 0u : mask, first);
}

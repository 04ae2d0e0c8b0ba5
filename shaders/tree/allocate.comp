#version 450
// Gives each cell of one level room for the children that it has flagged. A new cell
// of an overlay points at its twin in the base, and takes over that one's children.
#include "pass.glsl"
#include "pool.glsl"

void main() {
    uint at = state.first + threadIndex();
    if (at >= state.end) return;
    uvec2 cell = cells[at], twin = HAS(OVERLAY) ? cells[cell.y] : uvec2(0);
    if (cell.x == 0u) {
        if (HAS(OVERLAY)) cells[at] = twin;
        return;
    }
    uint mask = cell.x | twin.x, size = voxkilnCells(voxkilnOpen(0u), 1);
    uint next = take(bitCount(mask) * size);
    cells[at] = uvec2(next == 0u ? 0u : mask, next);
    for (; HAS(OVERLAY) && next != 0u && mask != 0u; mask &= mask - 1u) {
        uint child = childAt(twin, findLSB(mask), size);
        for (uint i = 0u; i < size; i++) cells[next++] = uvec2(0u, child + i);
    }
}

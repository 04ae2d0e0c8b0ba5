#version 450
// Copies the children of one level's cells from the pool into a new one, where they follow each
// other. Done from the root down, that leaves all garbage behind (Cheney, "A Nonrecursive List
// Compacting Algorithm"). The level's own cells are in the new pool already, but still point
// into the old.
#include "pass.glsl"
#include "pool.glsl"

layout(binding = 4) writeonly buffer Origins { uint origins[]; }; // where each cell was copied from

void main() {
    VoxkilnTree tree = voxkilnOpen(0u);
    uint address = state.first + threadIndex();
    bool marksFullChildren = tree.solid && threadIndex() % 3u == 2u;
    if (address >= state.end || marksFullChildren) {
        return;
    }
    uvec2 cell = cells[address];
    uint count = bitCount(cell.x) * voxkilnCells(tree, args.level - 1);
    if (count == 0u) {
        return;
    }
    uint first = allocateCells(count);
    cells[address] = first == 0u ? uvec2(0) : uvec2(cell.x, first);
    for (uint i = 0u; first != 0u && i < count; i++) {
        cells[first + i] = readPool(cell.y + i);
        origins[first + i - args.start] = cell.y + i;
    }
}

#version 450
// Flags and allocates the last level: each cell learns from the directory which bricks
// it has, and tells the directory where they are.
#include "pass.glsl"
#include "directory.glsl"
#include "pool.glsl"

INPUT_LIST(0, Cells)
layout(binding = 5) buffer DirectoryOut { uvec2 entries[]; };

// The slot in which survey.comp entered a fragment.
uint findSlot(uvec4 fragment) {
    uint probe = 0u;
    while (probe < MOST_PROBES && !isSlotOf(fragment, slotOf(fragment, probe))) {
        probe++;
    }
    return slotOf(fragment, probe);
}

void main() {
    MY_ITEM(Cells, index);
    uvec4 fragment = readCells(index);
    uint entry = entryAt(findSlot(fragment));
    uint address = cellAbove(voxkilnOpen(0u), 4 * brickOf(fragment), 1);
    if (address == 0u) {
        return;
    }

    // allocate.comp has made an overlay's cell a copy of its twin in the base.
    uvec2 twin = HAS(OVERLAY) ? cells[address] : uvec2(0);
    uint bricks = readDirectory(entry).x | twin.x;
    uint next = allocateCells(bitCount(bricks));
    if (next == 0u) {
        // An overlay's cell still points at the base's bricks, which later passes
        // would take for new ones and write to.
        cells[address] = uvec2(0);
        return;
    }
    cells[address] = uvec2(bricks, next);
    entries[entry] = uvec2(bricks, next);

    // An overlay's bricks start as copies of the base's, or of the empty cell at address 0.
    while (HAS(OVERLAY) && bricks != 0u) {
        cells[next] = cells[childAt(twin, findLSB(bricks), 1u)];
        next++;
        bricks &= bricks - 1u; // clears the lowest bit
    }
}

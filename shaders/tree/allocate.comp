#version 450
// Allocates the children that each cell of one level has flagged.
//
// A new cell of an overlay holds the address of its twin: the cell at the same place in the
// base. It takes over the twin's children, as well as those that it has flagged.
#include "pass.glsl"
#include "pool.glsl"

void main() {
    uint address = state.first + threadIndex();
    if (address >= state.end) {
        return;
    }
    uvec2 cell = cells[address];
    uvec2 twin = HAS(OVERLAY) ? cells[cell.y] : uvec2(0);
    uint flagged = cell.x;
    if (flagged == 0u) {
        if (HAS(OVERLAY)) {
            cells[address] = twin; // nothing moves here, so share the base's subtrees
        }
        return;
    }

    uint children = flagged | twin.x;
    uint nodeCells = voxkilnCells(voxkilnOpen(0u), 1);
    uint next = allocateCells(bitCount(children) * nodeCells);
    cells[address] = uvec2(next == 0u ? 0u : children, next);

    // Point each cell of the new children at its twin. A child that the base lacks gets
    // the cells of the empty node, at address 0.
    while (HAS(OVERLAY) && next != 0u && children != 0u) {
        uint twinChild = childAt(twin, findLSB(children), nodeCells);
        for (uint i = 0u; i < nodeCells; i++) {
            cells[next] = uvec2(0u, twinChild + i);
            next++;
        }
        children &= children - 1u; // clears the lowest bit
    }
}

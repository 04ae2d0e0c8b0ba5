#version 450
// Makes the cells that were just allocated the level to build next.
#include "pass.glsl"
#include "pool.glsl"

void main() {
    if (threadIndex() != 0u) {
        return;
    }
    uint first = max(state.end, args.start); // the root's cells come before args.start
    uint end = args.start + state.taken;
    bool overflowed = state.taken > args.capacity;
    if (overflowed) {
        // The frame will be redone. Until then leave an empty tree, not half of one: the
        // root becomes the empty node at address 0.
        cells[HEADER_CELL].x = 0u;
        end = first;
    }
    state.first = first;
    state.end = end;
    uint groups = (end - first + gl_WorkGroupSize.x - 1u) / gl_WorkGroupSize.x;
    state.command = dispatchOf(groups);
}

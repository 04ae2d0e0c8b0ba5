#version 450
// Makes the cells that were just allocated the level to build next.
#include "pass.glsl"
#include "pool.glsl"

void main() {
    if (threadIndex() != 0u) return;
    uint first = max(state.end, args.start), end = args.start + state.taken;
    if (state.taken > args.room) { // the frame will be redone: leave an empty tree, not half of one
        cells[HEADER_CELL].x = 0u;
        end = first;
    }
    state.first = first;
    state.end = end;
    state.command = dispatchOf((end - first + gl_WorkGroupSize.x - 1u) / gl_WorkGroupSize.x);
}

#version 450
// Makes the cells that were just allocated the level to build next.
#include "lib/common.glsl"
#include "layout.glsl"

layout(local_size_x = 1) in;
layout(constant_id = ID_GROUP_SIZE) const uint GROUP_SIZE = 64u;
layout(binding = 0) buffer State { TreeState state; };

void main() {
    uint first = state.end, end = min(state.top, state.capacity);
    state.first = first;
    state.end = end;
    state.command = dispatchOf((end - first + GROUP_SIZE - 1u) / GROUP_SIZE);
}

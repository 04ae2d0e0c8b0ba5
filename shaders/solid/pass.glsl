// The start of every shader that fills. In a solid tree, both bricks and nodes are
// blocks of 4x4x4 children.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { SolidArgs args; };
layout(binding = 3) buffer State { SolidState state; };

uvec2 childrenOf(uint address, int level) {
    uvec2 first = readPool(address);
    return level == 0 ? first : uvec2(first.x, readPool(address + 1u).x);
}

// Where a block keeps the children that are wholly set.
uint fullCellOf(uint address, int level) { return level == 0 ? address : address + 2u; }

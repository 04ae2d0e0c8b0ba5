// The start of every shader that fills. In a solid tree, both bricks and nodes are
// blocks of 4x4x4 children, so a set of children is a mask like a fragment's.
//
// wind_bricks.comp and wind_nodes.comp fill by the winding number. The flood fill is label.comp,
// join.comp and enclose.comp, in that order.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { SolidArgs args; };
layout(binding = 3) buffer State { SolidState state; };

// The children that a block stores: a brick's voxels, or a node's nodes or bricks.
uvec2 childrenOf(uint address, int level) {
    uvec2 firstCell = readPool(address);
    return level == 0 ? firstCell : uvec2(firstCell.x, readPool(address + 1u).x);
}

// The address of the cell in which a block keeps the children that are wholly set.
uint fullCellOf(uint address, int level) { return level == 0 ? address : address + 2u; }

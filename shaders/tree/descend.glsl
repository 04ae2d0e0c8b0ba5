// The way from the root to a fragment's brick.
#include "layout.glsl"
#include "lib/fragment.glsl"

layout(constant_id = ID_BRANCH_BITS) const uint BRANCH_BITS = 2u;
const uint NODE_CELLS = ((1u << 3u * BRANCH_BITS) + 31u) / 32u;

layout(push_constant) uniform Push { TreeArgs args; };
INPUT(1, Pool, 2, uvec2)

// Which child holds the brick, in a node that has so many levels below it.
uint childOf(uvec3 brick, uint below) {
    uvec3 at = brick >> below * BRANCH_BITS & (1u << BRANCH_BITS) - 1u;
    return at.x | at.y << BRANCH_BITS | at.z << 2u * BRANCH_BITS;
}

// Goes down from the root until so many levels are left below, and returns the
// node or brick there. It returns 0 if the pool had no room for it.
uint descend(uint root, uint depth, uvec3 brick, uint until) {
    uint node = root, below = depth;
    while (below > until) {
        uint child = childOf(brick, --below);
        uvec2 cell = readPool(node + child / 32u);
        uint before = cell.x << 31u - child % 32u;
        node = int(before) < 0 ? cell.y + (bitCount(before) - 1u) * (below == 0u ? 1u : NODE_CELLS) : 0u;
    }
    return node;
}

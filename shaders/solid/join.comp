#version 450
// Joins each region with those across its block's faces. What is there is a block
// of the same size, an empty child of a larger one, or the outside.
#include "pass.glsl"
#include "regions.glsl"

INPUT_LIST(0, Regions)
INPUT(4, Labels, 1, uint)

// A root hangs itself under a lesser root, so there are no cycles.
void join(uint a, uint b, inout int budget) {
    while (a != b && budget > 0) {
        budget--;
        uint x = rootOf(a, budget), y = rootOf(b, budget), high = max(x, y);
        b = min(x, y);
        a = x == y ? b : atomicCompSwap(parents[high], high, b);
        if (a == high) a = b;
    }
}

// The children on a face of a block, moved to the opposite face.
uvec2 acrossFace(uvec2 m, int face) {
    return face == 0 ? (m & FIRST_X) << 3 : face == 1 ? (m & FIRST_Y) << 12 : face == 2 ? uvec2(0u, m.x << 16)
         : face == 3 ? m >> 3 & FIRST_X : face == 4 ? m >> 12 & FIRST_Y : uvec2(m.y >> 16, 0u);
}

void main() {
    MY_ITEM(Regions, index);
    VoxkilnTree tree = voxkilnOpen(0u);
    uvec4 region = readRegions(index);
    int level = regionLevel(region), budget = BUDGET;
    for (int face = 0; face < 6; face++) {
        uvec2 touching = acrossFace(maskOf(region), face);
        if (isEmpty(touching)) continue;
        ivec3 beside = regionCorner(region) + ivec3(equal(ivec3(face % 3), ivec3(0, 1, 2))) * (face < 3 ? -4 : 4) * (1 << 2 * level);
        bool outside = !voxkilnInGrid(tree, beside);
        VoxkilnCube cube = voxkilnFind(tree, beside, outside ? tree.depth : level);
        if (!cube.stored) touching = only(int(voxkilnChildIndex(tree, cube.level + 1, beside)));

        // Between blocks of one size, the lower one does the work.
        uint label = outside ? 1u : cube.stored && face < 3 ? 0u : readLabels(cube.address);
        for (uint i = 0u; i < (label & (1u << REGION_COUNT_BITS) - 1u); i++) {
            uint other = (label >> REGION_COUNT_BITS) + i;
            if (outside || !isEmpty(maskOf(readRegions(other)) & touching)) join(index, other, budget);
        }
    }
    if (budget == 0) state.unsettled = 1u;
}

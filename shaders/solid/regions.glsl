// A region is a set of one block's empty children that are connected through their faces.
// It is stored like a fragment, with the block's level in the 16 bits above z. Labels has
// the first region of each block, and their count.
//
// Regions that are connected form a tree in Parents, a union-find. Region 0 is the outside.
const uint OUTSIDE = 0u;

const int REGION_LEVEL_SHIFT = 16;

uvec4 makeRegion(ivec3 corner, int level, uvec2 mask) {
    ivec3 brick = corner >> 2;
    return makeFragment(brick | ivec3(0, 0, level << REGION_LEVEL_SHIFT), mask);
}

// The least voxel and the level of a region's block.
ivec3 regionCorner(uvec4 region) { return 4 * (brickOf(region) & ((1 << REGION_LEVEL_SHIFT) - 1)); }
int regionLevel(uvec4 region) { return int(region.y >> REGION_LEVEL_SHIFT); }

uint makeLabel(uint firstRegion, uint count) { return (firstRegion << REGION_COUNT_BITS) | count; }
uint firstRegionOf(uint label) { return label >> REGION_COUNT_BITS; }
uint regionCountOf(uint label) { return label & ((1u << REGION_COUNT_BITS) - 1u); }

layout(binding = 6) coherent buffer Parents { uint parents[]; };

// The steps that a thread may take in Parents. It is small enough that eight threads in
// step stay within lavapipe's limit on loops. A thread that runs out sets state.unsettled.
const int BUDGET = 4000;

// Returns the root of a region's tree, and shortens the way there. Each step comes
// off the budget, and it gives up at 0.
uint rootOf(uint region, inout int budget) {
    uint parent = parents[region];
    while (parent != region && budget > 0) {
        budget--;
        uint grandparent = parents[parent];
        if (grandparent != parent) {
            atomicMin(parents[region], grandparent);
        }
        region = parent;
        parent = grandparent;
    }
    return region;
}

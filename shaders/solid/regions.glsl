// A region is a set of a block's empty children that hang together through their
// faces. It is (the block's brick index, with the level above z, and a mask). Labels
// has the first region of each block, above their count. Regions that hang together
// form a tree in Parents, and region 0 is the outside.
const uint OUTSIDE = 0u;

uvec4 makeRegion(ivec3 corner, int level, uvec2 mask) { return makeFragment(corner >> 2 | ivec3(0, 0, level << 16), mask); }
ivec3 regionCorner(uvec4 region) { return 4 * (brickOf(region) & 0xffff); }
int regionLevel(uvec4 region) { return int(region.y >> 16); }

layout(binding = 6) coherent buffer Parents { uint parents[]; };

// Returns the root of a region's tree, and shortens the way there. Each step comes
// off the budget, and it gives up at 0.
uint rootOf(uint region, inout int budget) {
    uint parent = parents[region];
    while (parent != region && budget > 0) {
        budget--;
        uint grandparent = parents[parent];
        if (grandparent != parent) atomicMin(parents[region], grandparent);
        region = parent;
        parent = grandparent;
    }
    return region;
}

// Little enough that eight threads in step stay within lavapipe's limit on loops.
const int BUDGET = 4000;

#version 450
// Splits the empty children of each block into regions.
#include "pass.glsl"
#include "regions.glsl"

INPUT_LIST(0, Blocks)
OUTPUT_LIST(2, Regions)
layout(binding = 4) writeonly buffer Labels { uint labels[]; };

uvec2 withNeighbours(uvec2 m) {
    uvec2 alongX = m << 1 & ~FIRST_X | (m & ~FIRST_X) >> 1, alongY = m << 4 & ~FIRST_Y | (m & ~FIRST_Y) >> 4;
    return m | alongX | alongY | m << 16 | m >> 16 | uvec2(m.y << 16, m.x >> 16);
}

// The region of the first of some children.
uvec2 firstRegion(uvec2 empty) {
    uvec2 region = uvec2(0), grown = empty ^ withoutFirst(empty);
    while (grown != region) {
        region = grown;
        grown = withNeighbours(region) & empty;
    }
    return region;
}

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    uvec2 empty = ~(childrenOf(addressOf(block), args.level) | readPool(fullCellOf(addressOf(block), args.level)));
    uint count = 0u;
    for (uvec2 left = empty; !isEmpty(left); left &= ~firstRegion(left)) count++;

    uint place = reserveRegions(count);
    labels[addressOf(block)] = roomInRegions(place + count - 1u) ? indexInRegions(place) << REGION_COUNT_BITS | count : 0u;
    for (; !isEmpty(empty); place++) {
        uvec2 region = firstRegion(empty);
        putRegions(place, makeRegion(cornerOf(block), args.level, region));
        parents[indexInRegions(place)] = indexInRegions(place);
        empty &= ~region;
    }
}

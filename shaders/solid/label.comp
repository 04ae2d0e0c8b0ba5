#version 450
// Splits the empty children of each block into regions.
#include "pass.glsl"
#include "regions.glsl"

INPUT_LIST(0, Blocks)
OUTPUT_LIST(2, Regions)
layout(binding = 4) writeonly buffer Labels { uint labels[]; }; // by the block's address

// Some children of a block, and all that share a face with one of them.
uvec2 withNeighbours(uvec2 children) {
    uvec2 alongX = ((children << 1) & ~FIRST_X) | ((children & ~FIRST_X) >> 1);
    uvec2 alongY = ((children << 4) & ~FIRST_Y) | ((children & ~FIRST_Y) >> 4);
    uvec2 above = children << 16;
    uvec2 below = children >> 16;
    uvec2 acrossWords = uvec2(children.y << 16, children.x >> 16); // between layers 1 and 2
    return children | alongX | alongY | above | below | acrossWords;
}

// The region that the first of the empty children is in. It grows from that child until
// it stops changing.
uvec2 firstRegion(uvec2 empty) {
    uvec2 region = uvec2(0);
    uvec2 grown = empty ^ withoutFirst(empty);
    while (grown != region) {
        region = grown;
        grown = withNeighbours(region) & empty;
    }
    return region;
}

uint countRegions(uvec2 empty) {
    uint count = 0u;
    while (!isEmpty(empty)) {
        count++;
        empty &= ~firstRegion(empty);
    }
    return count;
}

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    uint address = addressOf(block);
    uvec2 stored = childrenOf(address, args.level);
    uvec2 full = readPool(fullCellOf(address, args.level));
    uvec2 empty = ~(stored | full);

    // A block's regions are next to each other in the list, so count them first.
    uint count = countRegions(empty);
    uint place = reserveRegions(count);
    bool allFit = roomInRegions(place + count - 1u);
    labels[address] = allFit ? makeLabel(indexInRegions(place), count) : 0u;

    while (!isEmpty(empty)) {
        uvec2 region = firstRegion(empty);
        putRegions(place, makeRegion(cornerOf(block), args.level, region));
        parents[indexInRegions(place)] = indexInRegions(place); // each starts as a root
        empty &= ~region;
        place++;
    }
}

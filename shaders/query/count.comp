#version 450
// Counts the voxels that the blocks of one level hold themselves: a brick's voxels, or
// the voxels of a node's full children. Each lane has a count of two words.
#include "pass.glsl"
#include "lib/int64.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) buffer Counts { uint counts[]; };

const uint WORDS_A_LANE = 16u; // a cache line for each count
const uint FULL_CELL = 2u;     // the cell of a solid node that marks its full children

void addToOwnLane(Int64 count) {
    uint at = WORDS_A_LANE * ownLane();
    uint lowBefore = atomicAdd(counts[at], count.x);
    uint carry = uint(lowBefore + count.x < lowBefore);
    uint high = count.y + carry;
    if (high != 0u) {
        atomicAdd(counts[at + 1u], high);
    }
}

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    bool isBrick = args.level == 0;
    Int64 count = widen(isBrick ? countOf(voxelsOf(block)) : 0);

    int childSide = 1 << (2 * args.level); // a solid tree has 4 children a side
    uvec2 fullChildren = isBrick ? uvec2(0) : readPool(addressOf(block) + FULL_CELL);
    for (; !isEmpty(fullChildren); fullChildren = withoutFirst(fullChildren)) {
        // A full child may reach beyond the grid.
        ivec3 toGridEnd = args.last + 1 - cornerOf(block) - offsetOf(firstOf(fullChildren)) * childSide;
        ivec3 size = clamp(toGridEnd, 0, childSide);
        count = add(count, product(size.x * size.y, size.z));
    }
    addToOwnLane(count);
}

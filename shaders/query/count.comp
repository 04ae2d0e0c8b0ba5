#version 450
// Counts the voxels that the blocks of one level hold themselves: those of a brick,
// or a node's full children. Each lane has a count of two words.
#include "pass.glsl"
#include "lib/int64.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) buffer Counts { uint counts[]; };

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    Int64 count = widen(args.level == 0 ? countOf(voxelsOf(block)) : 0);
    int side = 1 << 2 * args.level;
    for (uvec2 full = args.level == 0 ? uvec2(0) : readPool(addressOf(block) + 2u); !isEmpty(full); full = withoutFirst(full)) {
        ivec3 size = clamp(args.last + 1 - cornerOf(block) - offsetOf(firstOf(full)) * side, 0, side);
        count = add(count, product(size.x * size.y, size.z));
    }
    uint at = 16u * ownLane(), before = atomicAdd(counts[at], count.x), high = count.y + uint(before + count.x < before);
    if (high != 0u) atomicAdd(counts[at + 1u], high);
}

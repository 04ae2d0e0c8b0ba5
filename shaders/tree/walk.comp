#version 450
// Lists the children of one level's nodes, and where they are.
#include "pass.glsl"

INPUT_LIST(0, Blocks)
OUTPUT_LIST(2, Children)

void main() {
    MY_ITEM(Blocks, index);
    VoxkilnTree tree = voxkilnOpen(0u);
    uvec4 block = readBlocks(index);
    uint address = addressOf(block), size = voxkilnCells(tree, args.level - 1);
    int sideBits = voxkilnSideBits(tree, args.level - 1);
    for (uint word = 0u; word < voxkilnCells(tree, 1) - uint(tree.solid); word++) {
        uvec2 cell = address == FULL ? uvec2(0) : readPool(address + word);
        uint mask = cell.x;
        if (HAS(EXPAND_FULL) && tree.solid) mask |= address == FULL ? ~0u : readPool(address + 2u)[word];
        if (mask == 0u) continue;
        uint place = reserveChildren(bitCount(mask));
        do {
            int bit = findLSB(mask);
            ivec3 corner = cornerOf(block) + (childOffset(tree, 32u * word + bit) << sideBits);
            uint child = childAt(cell, bit, size);
            putChildren(place++, makeBlock(corner, child != 0u ? child : FULL));
            mask &= mask - 1u;
        } while (mask != 0u);
    }
}

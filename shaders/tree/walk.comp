#version 450
// Lists the children of one level's nodes, and where they are.
#include "pass.glsl"

INPUT_LIST(0, Blocks)
OUTPUT_LIST(2, Children)

void main() {
    MY_ITEM(Blocks, index);
    VoxkilnTree tree = voxkilnOpen(0u);
    uvec4 block = readBlocks(index);
    uint address = addressOf(block);
    bool isFull = address == FULL;
    uint childCells = voxkilnCells(tree, args.level - 1);
    int childSideBits = voxkilnSideBits(tree, args.level - 1);
    uint maskWords = voxkilnCells(tree, 1) - uint(tree.solid); // a solid node's last cell is its full children

    for (uint word = 0u; word < maskWords; word++) {
        uvec2 cell = isFull ? uvec2(0) : readPool(address + word);
        uint children = cell.x;
        if (HAS(EXPAND_FULL) && tree.solid) {
            uint fullChildren = isFull ? ~0u : readPool(address + 2u)[word];
            children |= fullChildren;
        }
        if (children == 0u) {
            continue;
        }
        uint place = reserveChildren(bitCount(children));
        do {
            int bit = findLSB(children);
            ivec3 corner = cornerOf(block) + (childOffset(tree, 32u * word + bit) << childSideBits);
            uint child = childAt(cell, bit, childCells);
            putChildren(place, makeBlock(corner, child != 0u ? child : FULL));
            place++;
            children &= children - 1u; // clears the lowest bit
        } while (children != 0u);
    }
}

#version 450
// Lists the children of one level's nodes, and where they are.
#include "pass.glsl"
#include "lib/windows.glsl"

INPUT_LIST(0, Blocks)
OUTPUT_LIST(2, Children)
WINDOWS(3)

// Returns those of some children of a block that meet its window. They are bits of the cell at `word`.
uint meetingWindow(VoxkilnTree tree, uvec4 block, uint word, uint children) {
    Window window = windowAt(windowIndexOf(block));
    int sideBits = voxkilnSideBits(tree, args.level - 1);
    ivec3 first = (window.first - cornerOf(block)) >> sideBits;
    ivec3 last = (window.last - cornerOf(block)) >> sideBits;
    uint meeting = 0u;
    while (children != 0u) {
        int bit = findLSB(children);
        ivec3 child = childOffset(tree, 32u * word + bit);
        meeting |= uint(child == clamp(child, first, last)) << bit;
        children &= children - 1u; // clears the lowest bit
    }
    return meeting;
}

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
        if (HAS(WITHIN_WINDOWS)) {
            children = meetingWindow(tree, block, word, children);
        }
        if (children == 0u) {
            continue;
        }
        uint place = reserveChildren(bitCount(children));
        do {
            int bit = findLSB(children);
            ivec3 corner = cornerOf(block) + (childOffset(tree, 32u * word + bit) << childSideBits);
            uint child = childAt(cell, bit, childCells);
            putChildren(place, withWindow(makeBlock(corner, child != 0u ? child : FULL), windowIndexOf(block)));
            place++;
            children &= children - 1u; // clears the lowest bit
        } while (children != 0u);
    }
}

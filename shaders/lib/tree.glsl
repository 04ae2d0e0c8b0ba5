// The tree that a shader reads.
#include "fragment.glsl"

INPUT(1, Pool, 2, uvec2)
uvec2 voxkilnCell(uint pool, uint address) { return readPool(address); }
#include "voxkiln.glsl"

// The tree, for a shader that never sees a solid one.
VoxkilnTree openSurface() {
    VoxkilnTree tree = voxkilnOpen(0u);
    tree.solid = false;
    return tree;
}

// The address of the cell that holds the bit of a voxel's child in a node of a
// level, or 0 if the pool had no room for the node.
uint cellAbove(VoxkilnTree tree, ivec3 voxel, int level) {
    VoxkilnCube node = voxkilnFind(tree, voxel, level);
    return node.stored && node.address != 0u ? node.address + voxkilnChildIndex(tree, level, voxel) / 32u : 0u;
}

// The address of the child at a bit of a cell, or 0 if it has none there.
uint childAt(uvec2 cell, int bit, uint size) {
    return (cell.x >> bit & 1u) != 0u ? cell.y + bitCount(cell.x & (1u << bit) - 1u) * size : 0u;
}

ivec3 childOffset(VoxkilnTree tree, uint index) {
    return ivec3(index, index >> tree.branchBits, index >> 2 * tree.branchBits) & (1 << tree.branchBits) - 1;
}

// An item of a level's list: a node or a brick, and where it is. A full child has
// the address FULL.
const uint FULL = ~0u;
uvec4 makeBlock(ivec3 corner, uint address) { return makeFragment(corner >> 2, uvec2(address, 0u)); }
ivec3 cornerOf(uvec4 block) { return 4 * brickOf(block); }
uint addressOf(uvec4 block) { return block.z; }

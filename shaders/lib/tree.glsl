// The tree that a shader reads, in the buffer Pool. voxkiln.glsl describes its layout.
#include "fragment.glsl"

INPUT(1, Pool, 2, uvec2)
uvec2 voxkilnCell(uint pool, uint address) { return readPool(address); }
#include "voxkiln.glsl"

// Opens the tree for a shader that never sees a solid one, so that the compiler can drop
// the code for full children.
VoxkilnTree openSurface() {
    VoxkilnTree tree = voxkilnOpen(0u);
    tree.solid = false;
    return tree;
}

// Finds the node of `level` that holds a voxel, and returns the address of the cell that
// has the bit for the voxel's child. It returns 0 if the pool had no room for the node.
uint cellAbove(VoxkilnTree tree, ivec3 voxel, int level) {
    VoxkilnCube node = voxkilnFind(tree, voxel, level);
    bool exists = node.stored && node.address != 0u;
    return exists ? node.address + voxkilnChildIndex(tree, level, voxel) / 32u : 0u;
}

// The address of the child at a bit of a cell, or 0 if it has none there. Each child
// takes `size` cells.
uint childAt(uvec2 cell, int bit, uint size) {
    bool exists = ((cell.x >> bit) & 1u) != 0u;
    return exists ? cell.y + bitCount(cell.x & ((1u << bit) - 1u)) * size : 0u;
}

// Where in its node the child with an index is, in children.
ivec3 childOffset(VoxkilnTree tree, uint index) {
    int bits = tree.branchBits;
    return ivec3(index, index >> bits, index >> (2 * bits)) & ((1 << bits) - 1);
}

// A block is an item of a level's list: a node or a brick, with its least voxel and its
// address. A full child has the address FULL.
const uint FULL = ~0u;
uvec4 makeBlock(ivec3 corner, uint address) { return makeFragment(corner >> 2, uvec2(address, 0u)); }
ivec3 cornerOf(uvec4 block) { return 4 * brickOf(block); }
uint addressOf(uvec4 block) { return block.z; }

// A walk within windows lists a block once for each window that it meets, with that window's index.
uvec4 withWindow(uvec4 block, uint window) { return uvec4(block.xyz, window); }
uint windowIndexOf(uvec4 block) { return block.w; }

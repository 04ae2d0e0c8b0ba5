#version 450
// Makes the nodes of one level that an edit's windows cut through. Each child comes from the
// base, from the edit's tree, or from a graft of the level below. Only the child's own cells
// are copied: it keeps pointing at its subtree. The levels are done from the bottom up, so a
// node that has lost all its children is known, and is left out.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { GraftArgs args; };
INPUT(0, Grafts, 4, uvec4)
layout(binding = 2) writeonly buffer PoolOut { uint words[]; };
layout(binding = 3) writeonly buffer Origins { uint origins[]; }; // where each cell was copied from

const uint FULL_CELL = 2u; // the cell of a solid node that marks its full children

Graft readGraft(uint index) {
    uvec4 a = readGrafts(GRAFT_ITEMS * index);
    uvec4 b = readGrafts(GRAFT_ITEMS * index + 1u);
    uvec4 c = readGrafts(GRAFT_ITEMS * index + 2u);
    return Graft(ivec3(a.xyz), a.w, b.x, b.y, b.z, b.w, c.x, uint[](0u, 0u, 0u));
}

void setCell(uint address, uvec2 cell) {
    words[2u * address] = cell.x;
    words[2u * address + 1u] = cell.y;
}

// What the graft at `address` has made. No surface crosses a node without stored children, so
// it is full if any child is.
VoxkilnCube graftedAt(VoxkilnTree tree, uint address) {
    uint stored = 0u;
    for (uint i = 0u; i < voxkilnCells(tree, 1) - uint(tree.solid); i++) {
        stored |= readPool(address + i).x;
    }
    bool isFull = tree.solid && stored == 0u && !isEmpty(readPool(address + FULL_CELL));
    return VoxkilnCube(args.level - 1, stored != 0u, isFull, address, 0u);
}

// Finds what the child at a bit of the graft's cell is to be.
VoxkilnCube childOf(VoxkilnTree edit, Graft graft, uint bit) {
    ivec3 corner = graft.corner + (childOffset(edit, 32u * graft.word + bit) << voxkilnSideBits(edit, args.level - 1));
    if (!voxkilnInGrid(edit, corner)) {
        return VoxkilnCube(args.level - 1, false, false, 0u, 0u);
    }
    if (((graft.grafted >> bit) & 1u) != 0u) {
        return graftedAt(edit, childAt(uvec2(graft.grafted, graft.firstResult), int(bit), voxkilnCells(edit, 1)));
    }
    bool isReplaced = ((graft.replaced >> bit) & 1u) != 0u;
    VoxkilnTree source = edit;
    source.root = isReplaced ? edit.root : BASE_ROOT;
    return voxkilnFind(source, isReplaced ? corner : corner + args.scroll, args.level - 1);
}

void main() {
    if (threadIndex() >= args.count) {
        return;
    }
    Graft graft = readGraft(args.first + threadIndex());
    VoxkilnTree edit = voxkilnOpen(0u);
    uint nodeCells = voxkilnCells(edit, 1);
    uint children = min(1u << (3 * edit.branchBits), 32u);

    uint stored = 0u;
    uint full = 0u;
    uint next = graft.children;
    for (uint bit = 0u; bit < children; bit++) {
        VoxkilnCube child = childOf(edit, graft, bit);
        stored |= uint(child.stored) << bit;
        full |= uint(child.full) << bit;
        for (uint i = 0u; child.stored && i < nodeCells; i++) {
            setCell(next, readPool(child.address + i));
            origins[next - args.start] = child.address + i;
            next++;
        }
    }
    setCell(graft.result + graft.word, uvec2(stored, graft.children));
    if (edit.solid) {
        words[2u * (graft.result + FULL_CELL) + graft.word] = full;
    }
}

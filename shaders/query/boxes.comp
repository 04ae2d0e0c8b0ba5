#version 450
// Finds whether each box holds a set voxel: depth first, with a cursor for a stack.
#include "pass.glsl"

layout(binding = 0) buffer Queries { BoxQuery boxes[]; };

// Moves to the next cube in the box that has the same parent, or else to the
// parent's next. It returns false after the root's last.
bool advance(VoxkilnTree tree, inout BoxQuery q) {
    bool moved = false;
    while (!moved && q.level < tree.depth) {
        int inParent = (1 << voxkilnSideBits(tree, q.level + 1)) - 1;
        ivec3 next = (q.cursor | (1 << voxkilnSideBits(tree, q.level)) - 1) + 1, start = max(q.cursor & ~inParent, q.first);
        bvec3 fits = lessThanEqual(next, min(q.cursor | inParent, q.last));
        q.cursor = fits.x ? ivec3(next.x, q.cursor.yz) : fits.y ? ivec3(start.x, next.y, q.cursor.z) : fits.z ? ivec3(start.xy, next.z) : start;
        moved = any(fits);
        q.level += int(!moved);
    }
    return moved;
}

void main() {
    if (threadIndex() >= args.count || boxes[threadIndex()].state != OPEN) return;
    VoxkilnTree tree = voxkilnOpen(0u);
    BoxQuery q = boxes[threadIndex()];
    q.level = min(q.level, tree.depth);
    for (int steps = 0; q.state == OPEN && steps < 1500; steps++) {
        VoxkilnCube cube = voxkilnFind(tree, q.cursor, q.level);
        ivec3 corner = q.cursor & ~3;
        bool inBrick = cube.stored && q.level == 0 && !isEmpty(readPool(cube.address) & maskOfRange(q.first - corner, q.last - corner));
        if (cube.full || inBrick) q.state = FOUND;
        else if (cube.stored && q.level > 0) q.level--;
        else if (!advance(tree, q)) q.state = MISSED;
    }
    boxes[threadIndex()] = q;
}

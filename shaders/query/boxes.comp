#version 450
// Finds whether each box holds a set voxel. The search is depth first. It needs no stack,
// since a voxel (the cursor) and a level say which cube is next.
#include "pass.glsl"

layout(binding = 0) buffer Queries { BoxQuery boxes[]; };

const int MOST_STEPS = 1500; // each has loops of its own, which count towards lavapipe's limit

// The bits of a coordinate that count within a cube of a level.
int bitsWithin(VoxkilnTree tree, int level) { return (1 << voxkilnSideBits(tree, level)) - 1; }

// Moves to the next cube in the box that has the same parent, or else to the
// parent's next. It returns false after the root's last.
bool advance(VoxkilnTree tree, inout BoxQuery query) {
    bool moved = false;
    while (!moved && query.level < tree.depth) {
        int inParent = bitsWithin(tree, query.level + 1);
        ivec3 next = (query.cursor | bitsWithin(tree, query.level)) + 1;

        // The part of the box that lies in the parent.
        ivec3 first = max(query.cursor & ~inParent, query.first);
        ivec3 last = min(query.cursor | inParent, query.last);

        // Step along x, or else start the next row, or else the next layer.
        bvec3 fits = lessThanEqual(next, last);
        query.cursor = fits.x ? ivec3(next.x, query.cursor.yz)
                     : fits.y ? ivec3(first.x, next.y, query.cursor.z)
                     : fits.z ? ivec3(first.xy, next.z)
                     : first;
        moved = any(fits);
        query.level += int(!moved);
    }
    return moved;
}

// Whether the brick at an address, which holds the cursor, has a set voxel in the box.
bool brickMeetsBox(uint address, BoxQuery query) {
    ivec3 corner = query.cursor & ~3;
    return !isEmpty(readPool(address) & maskOfRange(query.first - corner, query.last - corner));
}

void main() {
    if (threadIndex() >= args.count || boxes[threadIndex()].state != OPEN) {
        return;
    }
    VoxkilnTree tree = voxkilnOpen(0u);
    BoxQuery query = boxes[threadIndex()];
    query.level = min(query.level, tree.depth);
    for (int steps = 0; query.state == OPEN && steps < MOST_STEPS; steps++) {
        VoxkilnCube cube = voxkilnFind(tree, query.cursor, query.level);
        bool foundInBrick = cube.stored && query.level == 0 && brickMeetsBox(cube.address, query);
        if (cube.full || foundInBrick) {
            query.state = FOUND;
        } else if (cube.stored && query.level > 0) {
            query.level--;
        } else {
            bool moved = advance(tree, query);
            if (!moved) {
                query.state = MISSED;
            }
        }
    }
    boxes[threadIndex()] = query;
}

#version 450
// Gives a row to each voxel below each new cell of the level above the bricks. A brick's
// rows are consecutive, and Links gets the first of them, at the brick's address.
#include "pass.glsl"

INPUT_LIST(0, Cells)
layout(binding = 2) writeonly buffer Links { uint links[]; };
layout(binding = 3) buffer State { ChannelState state; };
layout(binding = 4) writeonly buffer Places { uvec2 places[]; }; // each row's voxel

void main() {
    MY_ITEM(Cells, index);
    VoxkilnTree tree = openSurface();
    ivec3 voxel = 4 * brickOf(readCells(index));
    uvec2 cell = readPool(cellAbove(tree, voxel, 1));
    uint children = cell.x; // a bit for each brick
    uint firstBrick = cell.y;
    uint endBrick = firstBrick + bitCount(children);

    uint count = 0u;
    for (uint brick = firstBrick; brick < endBrick; brick++) {
        count += countOf(readPool(brick));
    }
    uint taken = atomicAdd(state.rows[args.counter], count);
    uint row = args.firstRow + taken;
    bool fits = taken + count <= args.rows;

    ivec3 nodeCorner = voxel & (~0 << voxkilnSideBits(tree, 1));
    uint firstChild = voxkilnChildIndex(tree, 1, voxel) & ~31u; // a cell has 32 children
    for (uint brick = firstBrick; brick < endBrick; brick++) {
        uvec2 mask = readPool(brick);
        links[brick] = fits ? row : 0u;

        ivec3 corner = nodeCorner + 4 * childOffset(tree, firstChild + findLSB(children));
        uint voxelRow = row;
        for (uvec2 left = mask; HAS(WITH_PLACES) && fits && !isEmpty(left); left = withoutFirst(left)) {
            places[voxelRow] = makeFragment(corner + offsetOf(firstOf(left)), uvec2(0)).xy;
            voxelRow++;
        }
        row += countOf(mask);
        children &= children - 1u; // clears the lowest bit
    }
}

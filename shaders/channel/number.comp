#version 450
// Gives the voxels of each new cell their rows. Links has the first row of each brick.
#include "pass.glsl"

INPUT_LIST(0, Cells)
layout(binding = 2) writeonly buffer Links { uint links[]; };
layout(binding = 3) buffer State { ChannelState state; };
layout(binding = 4) writeonly buffer Places { uvec2 places[]; };

void main() {
    MY_ITEM(Cells, index);
    VoxkilnTree tree = openSurface();
    ivec3 voxel = 4 * brickOf(readCells(index));
    uvec2 cell = readPool(cellAbove(tree, voxel, 1));
    uint end = cell.y + bitCount(cell.x), count = 0u;
    for (uint brick = cell.y; brick < end; brick++) count += countOf(readPool(brick));

    uint first = atomicAdd(state.rows[args.counter], count), row = args.firstRow + first;
    bool fits = first + count <= args.rows;
    ivec3 node = voxel & ~0 << voxkilnSideBits(tree, 1);
    uint firstChild = voxkilnChildIndex(tree, 1, voxel) & ~31u;
    for (uint brick = cell.y; brick < end; brick++, cell.x &= cell.x - 1u) {
        uvec2 mask = readPool(brick);
        links[brick] = fits ? row : 0u;
        ivec3 corner = node + 4 * childOffset(tree, firstChild + findLSB(cell.x));
        uint at = row;
        for (uvec2 left = mask; HAS(WITH_PLACES) && fits && !isEmpty(left); left = withoutFirst(left)) {
            places[at++] = makeFragment(corner + offsetOf(firstOf(left)), uvec2(0)).xy;
        }
        row += countOf(mask);
    }
}

#version 450
// Gives a row to each voxel below each new cell of the level above the bricks. A brick's
// rows are consecutive, and Links gets the first of them, at the brick's address.
//
// The shared voxels are also numbered among themselves, in the same way, in SharedLinks.
#include "pass.glsl"

INPUT_LIST(0, Cells)
layout(binding = 2) writeonly buffer Links { uint links[]; };
layout(binding = 3) buffer State { ChannelState state; };
layout(binding = 4) writeonly buffer Places { uvec2 places[]; }; // each row's voxel
INPUT(5, Shared, 2, uvec2)
layout(binding = 6) writeonly buffer SharedLinks { uint sharedLinks[]; };
layout(binding = 7) writeonly buffer SharedRows { uint sharedRows[]; };
layout(binding = 8) writeonly buffer SharedPlaces { uvec2 sharedPlaces[]; };

const uint NO_SLOT = 1u << 31; // it is in no round

uvec2 placeOf(ivec3 corner, int bit) { return makeFragment(corner + offsetOf(bit), uvec2(0)).xy; }

uvec2 sharedIn(uint brick) { return HAS(WITH_SHARED) ? readShared(brick) : uvec2(0); }

// Notes where each voxel of a brick is.
void listPlaces(uvec2 voxels, ivec3 corner, uint row) {
    for (uvec2 left = voxels; !isEmpty(left); left = withoutFirst(left)) {
        places[row] = placeOf(corner, firstOf(left));
        row++;
    }
}

// Notes the row of each shared voxel of a brick and, for crisp colours, where it is.
void listShared(uint brick, ivec3 corner, uint firstRow, uint slot) {
    uvec2 voxels = readPool(brick);
    for (uvec2 left = sharedIn(brick); !isEmpty(left); left = withoutFirst(left)) {
        int bit = firstOf(left);
        sharedRows[slot] = firstRow + countOf(voxels & before(bit));
        if (HAS(WITH_CRISP)) {
            sharedPlaces[slot] = placeOf(corner, bit);
        }
        slot++;
    }
}

void main() {
    MY_ITEM(Cells, index);
    VoxkilnTree tree = openSurface();
    ivec3 voxel = 4 * brickOf(readCells(index));
    uvec2 cell = readPool(cellAbove(tree, voxel, 1));
    uint children = cell.x; // a bit for each brick
    uint firstBrick = cell.y;
    uint endBrick = firstBrick + bitCount(children);

    uint count = 0u;
    uint sharedCount = 0u;
    for (uint brick = firstBrick; brick < endBrick; brick++) {
        count += countOf(readPool(brick));
        sharedCount += countOf(sharedIn(brick));
    }
    uint taken = atomicAdd(state.rows[args.counter], count);
    uint row = args.firstRow + taken;
    bool fits = taken + count <= args.rows;
    uint slot = atomicAdd(state.sharedVoxels, fits ? sharedCount : 0u);

    ivec3 nodeCorner = voxel & (~0 << voxkilnSideBits(tree, 1));
    uint firstChild = voxkilnChildIndex(tree, 1, voxel) & ~31u; // a cell has 32 children
    for (uint brick = firstBrick; brick < endBrick; brick++) {
        uvec2 mask = readPool(brick);
        links[brick] = fits ? row : 0u;

        ivec3 corner = nodeCorner + 4 * childOffset(tree, firstChild + findLSB(children));
        if (HAS(WITH_PLACES) && fits) {
            listPlaces(mask, corner, row);
        }
        if (HAS(WITH_SHARED)) {
            sharedLinks[brick] = fits ? slot : NO_SLOT;
        }
        if (HAS(WITH_SHARED) && fits) {
            listShared(brick, corner, row, slot);
        }
        row += countOf(mask);
        slot += countOf(sharedIn(brick));
        children &= children - 1u; // clears the lowest bit
    }
}

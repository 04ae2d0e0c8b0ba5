#version 450
// Finds which children of each node are wholly inside. No surface passes through a child that is not
// stored, so one of its voxels tells: its least within the window. That is in the first column of a
// stamp, since children and windows start at bricks. A thread takes a row of the node's 4x4 columns of
// children, and args.row says which.
#include "wind.glsl"

// What a sheet adds to the winding numbers of four layers, in the first column of its stamp.
ivec4 changeIn(Sheet sheet, ivec4 layers) {
    uvec3 heightBits = sheet.heightBits & 1u;
    int firstLayerAbove = sheet.base + int(heightBits.x | (heightBits.y << 1) | (heightBits.z << 2));
    int crosses = int(sheet.columns & 1u);
    return mix(ivec4(0), ivec4(sheet.enters ? crosses : -crosses), lessThanEqual(ivec4(firstLayerAbove), layers));
}

// The children at x = y = 0 that are inside, from the winding numbers of their four layers.
uvec2 insideOfColumn(ivec4 windings) {
    uvec4 isInside = HAS(BY_PARITY) ? uvec4(windings & 1) : uvec4(notEqual(windings, ivec4(0)));
    return isInside.xz | (isInside.yw << 16);
}

// Which children of one row are inside. Each is 2^sideBits voxels wide. For a child beyond the window,
// the answer means nothing.
uvec2 rowInside(ivec3 corner, int row, int sideBits, Window window) {
    ivec4 offsets = ivec4(0, 1, 2, 3) << sideBits;
    ivec4 layers = clamp(corner.z + offsets, window.first.z, window.last.z);
    ivec4 xs = clamp(corner.x + offsets, window.first.x, window.last.x);
    int y = clamp(corner.y + (row << sideBits), window.first.y, window.last.y);

    // The four columns take turns, so that their loads overlap and the loop is no longer than one run.
    Run runs[4];
    uint longest = 0u;
    [[unroll]] for (int i = 0; i < 4; i++) {
        runs[i] = runAt(window, ivec2(xs[i], y));
        longest = max(longest, runs[i].inFirstColumn);
    }
    ivec4 windings[4] = ivec4[](ivec4(0), ivec4(0), ivec4(0), ivec4(0));
    for (uint index = 0u; index < longest; index++) {
        [[unroll]] for (int i = 0; i < 4; i++) {
            windings[i] += changeIn(sheetOf(runs[i], runs[i].inFirstColumn, index), layers);
        }
    }

    uvec2 inside = uvec2(0);
    [[unroll]] for (int i = 0; i < 4; i++) {
        inside |= insideOfColumn(windings[i]) << (i + 4 * row);
    }
    return inside;
}

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    Window window = windowOf(block);
    ivec3 corner = cornerOf(block);
    int sideBits = 2 * args.level;
    uvec2 own = maskOfRange((window.first - corner) >> sideBits, (window.last - corner) >> sideBits);
    own &= FIRST_Y << (4 * args.row);

    // A stored child is filled at its own level.
    uvec2 inside = rowInside(corner, args.row, sideBits, window) & own & ~childrenOf(addressOf(block), args.level);

    // The node's other children belong to other rows, or to other windows.
    uint cell = fullCellOf(addressOf(block), args.level);
    [[unroll]] for (uint i = 0u; i < 2u; i++) {
        if (HAS(BY_WINDOWS)) {
            atomicAnd(words[2u * cell + i], ~own[i] | inside[i]);
        }
        atomicOr(words[2u * cell + i], inside[i]);
    }
}

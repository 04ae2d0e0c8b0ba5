#version 450
// Turns the layers of one sweep into the grid's axes, and merges them with those of
// the sweeps before by their maximum (Gaitatzes, Mavridis and Papaioannou, figure 2).
#include "cell.glsl"

// The targets, one after the other: occupancy with a byte for each pixel, then
// PAINTED_TARGETS more with a word for each.
INPUT(0, Layers, 1, uint)
layout(binding = 1) buffer Bricks { uvec2 bricks[]; };
layout(binding = 2) buffer Paints { uint paints[]; }; // they are valid only where a voxel is set

// The lowest bit of each of a word's four bytes, as four adjacent bits. The product
// lines them up at the top of the word.
uint lowBitsOfBytes(uint word) { return ((word & 0x01010101u) * 0x10204080u) >> 28; }

// The occupancy of a brick, on the sweep's axes. A word holds a row of four pixels.
uvec2 drawnIn(ivec3 brick) {
    uvec2 mask = uvec2(0);
    [[unroll]] for (int row = 0; row < 16; row++) {
        ivec3 firstPixel = 4 * brick + ivec3(0, row & 3, row >> 2);
        uint pixels = readLayers(indexIn(firstPixel, args.side) >> 2);
        mask[row >> 3] |= lowBitsOfBytes(pixels) << (4 * (row & 7));
    }
    return mask;
}

// Merges a pixel's albedo and normal into its voxel's. isFirst says that no sweep before
// has set the voxel.
void mergeSample(ivec3 pixel, bool isFirst) {
    int pixelsATarget = args.side * args.side * args.side;
    int occupancyWords = pixelsATarget / 4;
    int firstWord = PAINTED_TARGETS * indexIn(toGrid(pixel, args.axis), args.side);
    [[unroll]] for (int target = 0; target < PAINTED_TARGETS; target++) {
        int from = occupancyWords + target * pixelsATarget + indexIn(pixel, args.side);
        int to = firstWord + target;
        vec4 drawn = unpackUnorm4x8(readLayers(from));
        vec4 merged = isFirst ? drawn : max(drawn, unpackUnorm4x8(paints[to]));
        paints[to] = packUnorm4x8(merged);
    }
}

void main() {
    ivec3 sweepBricks = toSweep(bricksInUse(), args.axis);
    ivec3 brick = ownBrick(sweepBricks);
    if (brick.y >= sweepBricks.y) {
        return;
    }
    uvec2 drawn = drawnIn(brick);
    if (isEmpty(drawn)) {
        return;
    }

    int index = indexIn(toGrid(brick, args.axis), args.side / 4);
    uvec2 merged = bricks[index];
    for (; !isEmpty(drawn); drawn = withoutFirst(drawn)) {
        ivec3 offset = offsetOf(firstOf(drawn));
        uvec2 voxel = only(indexIn(toGrid(offset, args.axis), 4));
        if (HAS(PAINTED)) {
            mergeSample(4 * brick + offset, isEmpty(merged & voxel));
        }
        merged |= voxel;
    }
    bricks[index] = merged;
}

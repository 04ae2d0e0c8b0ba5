#version 450
// Turns the layers of one sweep into the grid's axes, and merges them with those of
// the sweeps before by their maximum (Gaitatzes, Mavridis and Papaioannou, figure 2).
#include "cell.glsl"

INPUT(0, Layers, 1, uint) // the targets, one after the other
layout(binding = 1) buffer Bricks { uvec2 bricks[]; };
layout(binding = 2) buffer Paints { uint paints[]; }; // they count only where a voxel is set

// The occupancy of a brick, on the sweep's axes. A word holds a row of four pixels.
uvec2 drawnIn(ivec3 brick) {
    uvec2 mask = uvec2(0);
    [[unroll]] for (int row = 0; row < 16; row++) {
        uint pixels = readLayers(indexIn(4 * brick + ivec3(0, row & 3, row >> 2), args.side) >> 2);
        mask[row >> 3] |= (pixels & 0x01010101u) * 0x10204080u >> 28 << 4 * (row & 7);
    }
    return mask;
}

void mergePaint(ivec3 pixel, bool first) {
    int all = args.side * args.side * args.side, to = PAINTED_TARGETS * indexIn(toGrid(pixel, args.axis), args.side);
    [[unroll]] for (int target = 0; target < PAINTED_TARGETS; target++) {
        vec4 drawn = unpackUnorm4x8(readLayers(all / 4 + target * all + indexIn(pixel, args.side)));
        paints[to + target] = packUnorm4x8(first ? drawn : max(drawn, unpackUnorm4x8(paints[to + target])));
    }
}

void main() {
    ivec3 count = toSweep(bricksInUse(), args.axis), brick = myBrick(count);
    if (brick.y >= count.y) return;
    uvec2 left = drawnIn(brick);
    if (isEmpty(left)) return;

    int index = indexIn(toGrid(brick, args.axis), args.side / 4);
    uvec2 merged = bricks[index];
    for (; !isEmpty(left); left = withoutFirst(left)) {
        ivec3 offset = offsetOf(firstOf(left));
        uvec2 bit = only(indexIn(toGrid(offset, args.axis), 4));
        if (HAS(PAINTED)) mergePaint(4 * brick + offset, isEmpty(merged & bit));
        merged |= bit;
    }
    bricks[index] = merged;
}

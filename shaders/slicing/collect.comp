#version 450
// Lists the voxels of a merged cell as fragments: one for each brick, or with albedo and
// normals, one for each voxel, with its sample beside it.
#include "cell.glsl"

INPUT(0, Bricks, 2, uvec2)
INPUT(1, Paints, 1, uint) // PAINTED_TARGETS words for each voxel
OUTPUT_LIST(2, Fragments)
layout(binding = 3) writeonly buffer Samples { uvec4 samples[]; };

void main() {
    ivec3 bricks = bricksInUse();
    ivec3 brick = ownBrick(bricks);
    ivec3 corner = args.corner + 4 * brick;
    if (brick.y >= bricks.y) {
        return;
    }
    uvec2 drawn = readBricks(indexIn(brick, args.side / 4));
    uvec2 voxels = drawn & maskOfRange(args.first - corner, args.last - corner);
    if (isEmpty(voxels)) {
        return;
    }

    ivec3 brickInGrid = corner >> 2;
    if (!HAS(PAINTED)) {
        uint place = reserveFragments(1u);
        putFragments(place, makeFragment(brickInGrid, voxels));
        return;
    }
    uint place = reserveFragments(countOf(voxels));
    do {
        int bit = firstOf(voxels);
        int at = PAINTED_TARGETS * indexIn(4 * brick + offsetOf(bit), args.side);
        samples[indexInFragments(place)] = uvec4(readPaints(at), readPaints(at + 1), readPaints(at + 2), 0u);
        putFragments(place, makeFragment(brickInGrid, only(bit)));
        place++;
        voxels = withoutFirst(voxels);
    } while (!isEmpty(voxels));
}

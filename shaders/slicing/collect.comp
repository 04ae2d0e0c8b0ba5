#version 450
// Lists the voxels of a merged cell as fragments: one for each brick, or with paints,
// one for each voxel.
#include "cell.glsl"

INPUT(0, Bricks, 2, uvec2)
INPUT(1, Paints, 1, uint)
OUTPUT_LIST(2, Fragments)
layout(binding = 3) writeonly buffer Samples { uvec4 samples[]; };

void main() {
    ivec3 count = bricksInUse(), brick = myBrick(count), corner = args.corner + 4 * brick;
    if (brick.y >= count.y) return;
    uvec2 left = readBricks(indexIn(brick, args.side / 4)) & maskOfRange(args.first - corner, args.last - corner);
    if (isEmpty(left)) return;
    if (!HAS(PAINTED)) {
        putFragments(reserveFragments(1u), makeFragment(corner >> 2, left));
        return;
    }
    uint place = reserveFragments(countOf(left));
    do {
        int at = PAINTED_TARGETS * indexIn(4 * brick + offsetOf(firstOf(left)), args.side);
        samples[indexInFragments(place)] = uvec4(readPaints(at), readPaints(at + 1), readPaints(at + 2), 0u);
        putFragments(place++, makeFragment(corner >> 2, only(firstOf(left))));
        left = withoutFirst(left);
    } while (!isEmpty(left));
}

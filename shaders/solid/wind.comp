#version 450
// Finds which children of each block are inside, from the crossings below them. No
// surface passes through a child that is not stored, so one voxel speaks for it all.
// This is the XOR of bit columns in Eisemann and Décoret, "Fast Scene Voxelization
// and Applications", on sparse blocks, and with signs.
#include "pass.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) writeonly buffer PoolOut { uvec2 cells[]; };
INPUT(4, Columns, 1, uint)
INPUT(5, Crossings, 2, uvec2)

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    ivec3 corner = cornerOf(block), first = args.first, last = args.last;
    int sideBits = 2 * args.level, width = last.x - first.x + 1;
    ivec4 layers = clamp(corner.z + (ivec4(0, 1, 2, 3) << sideBits), first.z, last.z);

    uvec2 inside = uvec2(0);
    ivec4 winding = ivec4(0);
    int column = 0, steps = 0;
    uint next = 0u;
    while (column < 16 && steps < MOST_CROSSINGS) {
        steps++;
        ivec2 at = clamp(corner.xy + (offsetOf(column).xy << sideBits), first.xy, last.xy) - first.xy;
        uint crossingAt = next != 0u ? next : readColumns(at.x + at.y * width);
        ivec2 crossing = ivec2(readCrossings(2u * crossingAt)) & -int(crossingAt != 0u);
        winding += mix(ivec4(0), ivec4((crossing.y & 1) * 2 - int(crossingAt != 0u)), lessThanEqual(ivec4(crossing.y >> 1), layers));
        next = uint(crossing.x);
        if (next == 0u) {
            uvec4 isInside = HAS(BY_PARITY) ? uvec4(winding & 1) : uvec4(notEqual(winding, ivec4(0)));
            inside |= (isInside.xz | isInside.yw << 16) << column;
            winding = ivec4(0);
            column++;
        }
    }
    if (column < 16) state.tooDeep = 1u;

    inside &= maskOfRange(first - corner >> sideBits, last - corner >> sideBits);
    uvec2 stored = childrenOf(addressOf(block), args.level);
    if (args.level > 0) {
        inside &= ~stored;
    } else {
        if (HAS(ONLY_SURFACE)) inside &= stored;
        if (HAS(KEEP_SURFACE)) {
            atomicAdd(state.outside[16u * ownShard()], countOf(stored & ~inside));
            inside |= stored;
        }
    }
    cells[fullCellOf(addressOf(block), args.level)] = inside;
}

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

    // Four chains at a time, so that their loads overlap.
    uvec2 inside = uvec2(0);
    ivec4 xs = clamp(corner.x + (ivec4(0, 1, 2, 3) << sideBits), first.x, last.x) - first.x;
    int steps = 0;
    [[unroll]] for (int j = 0; j < 4; j++) {
        ivec4 at = xs + (clamp(corner.y + (j << sideBits), first.y, last.y) - first.y) * width;
        uvec4 next = uvec4(readColumns(at.x), readColumns(at.y), readColumns(at.z), readColumns(at.w));
        ivec4 windings[4] = ivec4[](ivec4(0), ivec4(0), ivec4(0), ivec4(0));
        while (next != uvec4(0) && steps < MOST_CROSSINGS) {
            steps++;
            [[unroll]] for (int i = 0; i < 4; i++) {
                ivec2 crossing = ivec2(readCrossings(2u * next[i])) & -int(next[i] != 0u);
                windings[i] += mix(ivec4(0), ivec4((crossing.y & 1) * 2 - int(next[i] != 0u)), lessThanEqual(ivec4(crossing.y >> 1), layers));
                next[i] = uint(crossing.x);
            }
        }
        [[unroll]] for (int i = 0; i < 4; i++) {
            uvec4 isInside = HAS(BY_PARITY) ? uvec4(windings[i] & 1) : uvec4(notEqual(windings[i], ivec4(0)));
            inside |= (isInside.xz | isInside.yw << 16) << i + 4 * j;
        }
    }
    if (steps == MOST_CROSSINGS) state.tooDeep = 1u;

    inside &= maskOfRange(first - corner >> sideBits, last - corner >> sideBits);
    uvec2 stored = childrenOf(addressOf(block), args.level);
    if (args.level > 0) {
        inside &= ~stored;
    } else {
        if (HAS(ONLY_SURFACE)) inside &= stored;
        if (HAS(KEEP_SURFACE)) {
            atomicAdd(state.outside[16u * ownLane()], countOf(stored & ~inside));
            inside |= stored;
        }
    }
    cells[fullCellOf(addressOf(block), args.level)] = inside;
}

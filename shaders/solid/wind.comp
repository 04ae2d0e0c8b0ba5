#version 450
// Finds which children of each block are inside, from the crossings below them. No
// surface passes through a child that is not stored, so one of its voxels tells whether
// all of it is inside. This is the XOR of bit columns in Eisemann and Décoret, "Fast Scene
// Voxelization and Applications", on sparse blocks, and with signs.
#include "pass.glsl"
#include "lib/windows.glsl"

INPUT_LIST(0, Blocks)
layout(binding = 2) buffer PoolOut { uint words[]; };
INPUT(4, Columns, 1, uint)    // the start of each column's chain of crossings, or 0
INPUT(5, Crossings, 2, uvec2) // as surface/crossings.comp writes them
WINDOWS(6)
layout(binding = 7) writeonly buffer Outside { uint outsideOfBricks[]; };

// Takes one step along a chain: adds the crossing at `next` to the winding numbers of those
// of four layers that are above it, and moves `next` on. A chain that has ended stays at 0.
void followChain(inout uint next, inout ivec4 windings, ivec4 layers) {
    int goesOn = int(next != 0u);
    // A crossing is the first half of a list's item. The mask makes it 0 for an ended chain.
    ivec2 crossing = ivec2(readCrossings(2u * next)) & -goesOn;
    int firstLayerAbove = crossing.y >> 1;
    int enters = crossing.y & 1;
    int change = enters * 2 - goesOn; // 1 on entering, -1 on leaving, and 0 for an ended chain
    windings += mix(ivec4(0), ivec4(change), lessThanEqual(ivec4(firstLayerAbove), layers));
    next = uint(crossing.x);
}

// The children at x = y = 0 that are inside, from the winding numbers of their four layers.
uvec2 insideOfColumn(ivec4 windings) {
    uvec4 isInside = HAS(BY_PARITY) ? uvec4(windings & 1) : uvec4(notEqual(windings, ivec4(0)));
    return isInside.xz | (isInside.yw << 16);
}

// Which of a block's children are inside. Each is 2^sideBits voxels wide, and is tested at
// its least voxel within the window. For a child beyond the window, the answer means nothing.
uvec2 childrenInside(ivec3 corner, int sideBits, Window window) {
    ivec3 first = window.first;
    ivec3 last = window.last;
    ivec4 offsets = ivec4(0, 1, 2, 3) << sideBits;
    ivec4 layers = clamp(corner.z + offsets, first.z, last.z);
    ivec4 xs = clamp(corner.x + offsets, first.x, last.x) - first.x;

    uvec2 inside = uvec2(0);
    int steps = 0;
    [[unroll]] for (int j = 0; j < 4; j++) {
        // Follow a row's four chains together, so that their loads overlap.
        int y = clamp(corner.y + (j << sideBits), first.y, last.y);
        ivec4 at = columnIndex(window, ivec2(first.x, y)) + xs;
        uvec4 next = uvec4(readColumns(at.x), readColumns(at.y), readColumns(at.z), readColumns(at.w));
        ivec4 windings[4] = ivec4[](ivec4(0), ivec4(0), ivec4(0), ivec4(0));
        while (next != uvec4(0) && steps < MOST_CROSSINGS) {
            steps++;
            [[unroll]] for (int i = 0; i < 4; i++) {
                followChain(next[i], windings[i], layers);
            }
        }
        [[unroll]] for (int i = 0; i < 4; i++) {
            inside |= insideOfColumn(windings[i]) << (i + 4 * j);
        }
    }
    if (steps == MOST_CROSSINGS) {
        state.tooDeep = 1u;
    }
    return inside;
}

// Gives the children in `which` the bits that they have in `inside`, and leaves the others to
// the threads of other windows.
void setSome(uint cell, uvec2 which, uvec2 inside) {
    [[unroll]] for (uint i = 0u; i < 2u; i++) {
        atomicAnd(words[2u * cell + i], ~which[i] | inside[i]);
        atomicOr(words[2u * cell + i], inside[i]);
    }
}

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    Window window = Window(args.first, 0u, args.last, 0u);
    if (HAS(BY_WINDOWS)) {
        window = windowAt(windowIndexOf(block));
    }
    ivec3 corner = cornerOf(block);
    int sideBits = 2 * args.level;
    uvec2 inWindow = maskOfRange((window.first - corner) >> sideBits, (window.last - corner) >> sideBits);
    uvec2 inside = childrenInside(corner, sideBits, window) & inWindow;
    uvec2 stored = childrenOf(addressOf(block), args.level);
    if (args.level > 0) {
        inside &= ~stored; // a stored child is filled at its own level
    } else {
        // What a brick stores is the voxels of the surface.
        if (HAS(ONLY_SURFACE)) {
            inside &= stored;
        }
        uint outside = countOf(stored & ~inside);
        if (HAS(NOTE_OUTSIDE)) {
            outsideOfBricks[addressOf(block)] = outside;
        } else if (HAS(KEEP_SURFACE)) {
            atomicAdd(state.outside[OUTSIDE_STRIDE * ownLane()], outside);
        }
        if (HAS(KEEP_SURFACE)) {
            inside |= stored;
        }
    }

    uint cell = fullCellOf(addressOf(block), args.level);
    if (HAS(BY_WINDOWS) && args.level > 0) {
        setSome(cell, inWindow, inside);
    } else {
        words[2u * cell] = inside.x;
        words[2u * cell + 1u] = inside.y;
    }
}

// A fragment is a brick of 4x4x4 voxels, in four words:
// - the brick's x and y in the grid, 16 bits each;
// - its z;
// - a mask of two words, in which voxel (x, y, z) is bit x + 4y + 16z.

uvec4 makeFragment(ivec3 brick, uvec2 mask) { return uvec4(brick.x | (brick.y << 16), brick.z, mask); }
ivec3 brickOf(uvec4 fragment) { return ivec3(fragment.x & 0xffffu, fragment.x >> 16, fragment.y); }
uvec2 maskOf(uvec4 fragment) { return fragment.zw; }

int countOf(uvec2 mask) { return bitCount(mask.x) + bitCount(mask.y); }
bool isEmpty(uvec2 mask) { return (mask.x | mask.y) == 0u; }

// The lowest bit that is set in a mask, which must not be empty.
int firstOf(uvec2 mask) { return mask.x != 0u ? findLSB(mask.x) : findLSB(mask.y) + 32; }

// The mask with its lowest bit cleared.
uvec2 withoutFirst(uvec2 mask) {
    bool borrows = mask.x == 0u;
    uvec2 minusOne = mask - uvec2(1u, borrows);
    return mask & minusOne;
}

// The mask with only one bit set, and the mask of all bits below that one.
uvec2 only(int bit) { return uvec2(bit < 32, bit >= 32) << (bit & 31); }
uvec2 before(int bit) { return only(bit) - uvec2(1u, bit >= 32); }

// Where in its brick the voxel of a bit is.
ivec3 offsetOf(int bit) { return ivec3(bit, bit >> 2, bit >> 4) & 3; }

// The voxels of one word whose x, y or z is 0.
const uint FIRST_X = 0x11111111u;
const uint FIRST_Y = 0x000f000fu;
const uint FIRST_Z = 0x0000ffffu; // in the first word

// fromX, fromY and fromZ return the voxels whose coordinate is at least `from`, which is 0
// to 4. Along x and y, both words of the mask are the same.
uint fromX(int from) {
    uint row = (0xfu << from) & 0xfu;
    return row * FIRST_X; // a copy in every row
}

uint fromY(int from) {
    uint layer = (0xffffu << (4 * from)) & 0xffffu;
    return layer * 0x10001u; // a copy in both layers
}

uvec2 fromZ(int from) {
    uvec2 evenLayers = mix(uvec2(0), uvec2(FIRST_Z), lessThanEqual(ivec2(from), ivec2(0, 2)));
    uvec2 oddLayers = mix(uvec2(0), uvec2(~FIRST_Z), lessThanEqual(ivec2(from), ivec2(1, 3)));
    return evenLayers | oddLayers;
}

// The voxels from first to last, which may lie outside the brick.
uvec2 maskOfRange(ivec3 first, ivec3 last) {
    ivec3 from = clamp(first, 0, 4);
    ivec3 end = clamp(last + 1, 0, 4);
    uint withinX = fromX(from.x) & ~fromX(end.x);
    uint withinXY = withinX & fromY(from.y) & ~fromY(end.y);
    return withinXY & fromZ(from.z) & ~fromZ(end.z);
}

// A fragment is a brick of 4x4x4 voxels: its index in the grid, and a mask in
// which bit x + 4y + 16z is a voxel.

uvec4 makeFragment(ivec3 brick, uvec2 mask) { return uvec4(brick.x | brick.y << 16, brick.z, mask); }
ivec3 brickOf(uvec4 fragment) { return ivec3(fragment.x & 0xffffu, fragment.x >> 16, fragment.y); }
uvec2 maskOf(uvec4 fragment) { return fragment.zw; }

int countOf(uvec2 mask) { return bitCount(mask.x) + bitCount(mask.y); }
bool isEmpty(uvec2 mask) { return (mask.x | mask.y) == 0u; }
int firstOf(uvec2 mask) { return mask.x != 0u ? findLSB(mask.x) : findLSB(mask.y) + 32; }
uvec2 withoutFirst(uvec2 mask) { return mask & mask - uvec2(1u, mask.x == 0u); }
uvec2 only(int bit) { return uvec2(bit < 32, bit >= 32) << (bit & 31); }
uvec2 before(int bit) { return only(bit) - uvec2(1u, bit >= 32); }
ivec3 offsetOf(int bit) { return ivec3(bit, bit >> 2, bit >> 4) & 3; }

// The voxels whose index is 0 on each axis.
const uint FIRST_X = 0x11111111u;
const uint FIRST_Y = 0x000f000fu;
const uint FIRST_Z = 0x0000ffffu; // in the first word

// The voxels from index `from` on, up to 4, along each axis.
uint fromX(int from) { return (0xfu << from & 0xfu) * FIRST_X; }
uint fromY(int from) { return (0xffffu << 4 * from & 0xffffu) * 0x10001u; }
uvec2 fromZ(int from) {
    return mix(uvec2(0), uvec2(FIRST_Z), lessThanEqual(ivec2(from), ivec2(0, 2))) |
           mix(uvec2(0), uvec2(~FIRST_Z), lessThanEqual(ivec2(from), ivec2(1, 3)));
}

// The voxels from first to last, which may lie outside the brick.
uvec2 maskOfRange(ivec3 first, ivec3 last) {
    ivec3 from = clamp(first, 0, 4), end = clamp(last + 1, 0, 4);
    return fromX(from.x) & ~fromX(end.x) & fromY(from.y) & ~fromY(end.y) & fromZ(from.z) & ~fromZ(end.z);
}

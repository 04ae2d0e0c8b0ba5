// The directory is a hash table of the cells just above the bricks. It spares each
// fragment the way down from the root, and lets the levels above be built from one
// fragment a cell. An entry is (key, key, mask of bricks, first brick).
INPUT(4, Directory, 4, uvec4)

const uint MOST_PROBES = 128u;

// The 32 bricks of a cell are 2x2x2, 4x4x2 or 8x4x1. Neither word is ever zero.
uvec2 keyOf(uvec4 fragment) {
    uint withinXY = args.branchBits == 1u ? 0x10001u : args.branchBits == 2u ? 0x30003u : 0x30007u;
    return fragment.xy | uvec2(withinXY, uint(args.branchBits < 3u) | 1u << 31);
}

uint slotOf(uvec2 key, uint probe) {
    uint hash = key.x * 0x9e3779b1u ^ key.y * 0x85ebca6bu;
    return ((hash ^ hash >> 15) * 0x2c1b3c6du >> 32u - args.slotBits) + probe & (1u << args.slotBits) - 1u;
}

// The bit of a fragment's brick in its cell.
uint bitOf(uvec4 fragment) {
    ivec3 at = brickOf(fragment) & (1 << args.branchBits) - 1;
    return 1u << ((at.x | at.y << args.branchBits | at.z << 2u * args.branchBits) & 31);
}

// The directory is a hash table of the cells just above the bricks, with linear probing.
// It spares each fragment the way down from the root, and lets the levels above be built
// from one fragment a cell.
INPUT(4, Directory, 4, uvec4)

// The words of an entry. They are the x, y, z and w of what readDirectory returns.
const uint ENTRY_KEY_X = 0u;
const uint ENTRY_KEY_Y = 1u;
const uint ENTRY_BRICKS = 2u;      // a mask of the cell's bricks
const uint ENTRY_FIRST_BRICK = 3u; // the address of the first of them
const uint ENTRY_WORDS = 4u;

uint wordOfEntry(uint slot, uint word) { return ENTRY_WORDS * slot + word; }

const uint MOST_PROBES = 128u;

// The key of the cell that has a fragment's brick. It is the brick's index, with all bits
// set that tell the bricks of one cell apart. Those bricks are 2x2x2, 4x4x2 or 8x4x1, for
// branchBits of 1, 2 or 3. Neither word of a key is ever 0, which marks a free entry.
uvec2 keyOf(uvec4 fragment) {
    uint withinXY = args.branchBits == 1u ? 0x00010001u
                  : args.branchBits == 2u ? 0x00030003u
                                          : 0x00030007u;
    uint withinZ = uint(args.branchBits < 3u);
    const uint neverZero = 1u << 31;
    return fragment.xy | uvec2(withinXY, withinZ | neverZero);
}

// The slot to look at for a key, after `probe` others held different keys.
uint slotOf(uvec2 key, uint probe) {
    // A multiplicative hash, whose high bits are the best mixed.
    uint hash = (key.x * 0x9e3779b1u) ^ (key.y * 0x85ebca6bu);
    hash = (hash ^ (hash >> 15)) * 0x2c1b3c6du;
    uint home = hash >> (32u - args.slotBits);
    uint lastSlot = (1u << args.slotBits) - 1u;
    return (home + probe) & lastSlot;
}

// The bit of a fragment's brick in its cell's mask.
uint bitOf(uvec4 fragment) {
    ivec3 inNode = brickOf(fragment) & ((1 << args.branchBits) - 1);
    int index = inNode.x | (inNode.y << args.branchBits) | (inNode.z << (2u * args.branchBits));
    return 1u << (index & 31);
}

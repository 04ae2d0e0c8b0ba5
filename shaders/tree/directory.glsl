// The directory has an entry for each cell just above the bricks. It spares each fragment the way
// down from the root, and lets the levels above be built from one fragment a cell.
//
// An entry is two words: a mask of the cell's bricks, and the address of the first of them. With
// DENSE, every cell of the window has one. Otherwise the directory is a hash table with linear
// probing, in which each entry comes after the two words of its key.
INPUT(4, Directory, 2, uvec2)

const uint MOST_PROBES = 128u;

// Where a slot's key and its entry are, for readDirectory.
uint keyAt(uint slot) { return 2u * slot; }
uint entryAt(uint slot) { return HAS(DENSE) ? slot : 2u * slot + 1u; }

// The key of the cell that has a fragment's brick. It is the brick's index, with all bits
// set that tell the bricks of one cell apart. Neither word of a key is ever 0, which marks a free slot.
uvec2 keyOf(uvec4 fragment) {
    const uint neverZero = 1u << 31;
    uvec3 withinCell = (uvec3(1) << args.cellBits) - 1u;
    return fragment.xy | uvec2(withinCell.x | (withinCell.y << 16), withinCell.z | neverZero);
}

// The slot to look at for a fragment, after `probe` others held different keys.
uint slotOf(uvec4 fragment, uint probe) {
    if (HAS(DENSE)) {
        ivec3 cell = (brickOf(fragment) >> args.cellBits) - args.firstCell;
        return uint(cell.x + args.cellsAlongX * (cell.y + args.cellsAlongY * cell.z));
    }

    // A multiplicative hash, whose high bits are the best mixed.
    uvec2 key = keyOf(fragment);
    uint hash = (key.x * 0x9e3779b1u) ^ (key.y * 0x85ebca6bu);
    hash = (hash ^ (hash >> 15)) * 0x2c1b3c6du;
    uint home = hash >> (32u - args.slotBits);
    uint lastSlot = (1u << args.slotBits) - 1u;
    return (home + probe) & lastSlot;
}

// Whether a slot is that of a fragment's cell.
bool isSlotOf(uvec4 fragment, uint slot) { return HAS(DENSE) || readDirectory(keyAt(slot)) == keyOf(fragment); }

// The bit of a fragment's brick in its cell's mask.
uint bitOf(uvec4 fragment) {
    ivec3 inNode = brickOf(fragment) & ((1 << args.branchBits) - 1);
    int index = inNode.x | (inNode.y << args.branchBits) | (inNode.z << (2u * args.branchBits));
    return 1u << (index & 31);
}

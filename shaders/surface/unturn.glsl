// Takes a stamp's bricks from the turned axes back to the grid's, and appends them as
// fragments.

// Exchanges the bits in `low` with those `gap` places higher.
uvec2 exchangeBits(uvec2 mask, uint low, int gap) {
    uvec2 differing = (mask ^ (mask >> gap)) & low;
    return mask ^ differing ^ (differing << gap);
}

// A voxel's bit is u + 4v + 16w, for three coordinates of two bits each. These two
// functions exchange two of the coordinates if `wanted` is all ones, and do nothing if it
// is 0. Each constant has the voxels in which a bit of the first coordinate is set and
// the same bit of the second is clear.
uvec2 exchangeUV(uvec2 mask, uint wanted) {
    mask = exchangeBits(mask, 0x0a0a0a0au & wanted, 4 - 1);
    return exchangeBits(mask, 0x00cc00ccu & wanted, 8 - 2);
}

uvec2 exchangeVW(uvec2 mask, uint wanted) {
    mask = exchangeBits(mask, 0x0000f0f0u & wanted, 16 - 4);
    // The high bit of w picks the word, so this exchange is between the two words.
    uint differing = ((mask.x >> 8) ^ mask.y) & 0x00ff00ffu & wanted;
    return mask ^ uvec2(differing << 8, differing);
}

// Reorders one of a stamp's masks into a fragment's. On the grid's axes, the stamp's
// (u, v, w) is (x, y, z) for a dominant axis of 0, (y, x, z) for 1, and (z, x, y) for 2.
uvec2 turnMaskBack(uvec2 mask, int axis) {
    mask = exchangeUV(mask, axis >= 1 ? ~0u : 0u);
    return exchangeVW(mask, axis == 2 ? ~0u : 0u);
}

// Bit k is set if the stamp's brick k has voxels.
uint occupiedBricks(Stamp stamp) {
    uint lowest = uint(stamp.masks[0] != uvec2(0));
    uint middle = uint(stamp.masks[1] != uvec2(0));
    uint highest = uint(stamp.masks[2] != uvec2(0));
    return lowest | (middle << 1) | (highest << 2);
}

// The fragment of the stamp's brick k.
uvec4 fragmentOf(Stamp stamp, int k, int axis) {
    uvec2 mask = k == 0 ? stamp.masks[0]
               : k == 1 ? stamp.masks[1]
                        : stamp.masks[2];
    ivec3 brick = turnBack(stamp.brick + ivec3(0, 0, k), axis);
    return makeFragment(brick, turnMaskBack(mask, axis));
}

// Appends a fragment for each of the stamp's bricks that has voxels.
void appendStamp(Stamp stamp, int axis, uvec3 owner) {
    uint bricks = occupiedBricks(stamp);
    if (bricks == 0u) {
        return;
    }
    uint place = reserveFragments(bitCount(bricks));
    do {
        putFragment(place, fragmentOf(stamp, findLSB(bricks), axis), owner);
        place++;
        bricks &= bricks - 1u; // clears the lowest bit
    } while (bricks != 0u);
}

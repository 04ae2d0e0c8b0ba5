// Merges the voxels of a thread's small triangles, which are neighbours, before they
// are appended. The thread holds 2x2x2 bricks, and moves them along with the triangles.
// A brick's slot is the parity of its index on each axis, x + 2y + 4z, so it keeps its
// slot while others come and go.

struct Held {
    ivec3 first;    // the least of the bricks
    uvec2 masks[8]; // by slot
};

// A set of slots has a bit for each.
const int ALL_SLOTS = 0xff;
const ivec3 ODD_SLOTS = ivec3(0xaa, 0xcc, 0xf0); // of the bricks whose x, y or z is odd

ivec3 parityOf(int slot) { return ivec3(slot, slot >> 1, slot >> 2) & 1; }

// Of the 2x2x2 bricks from firstBrick on, where the one in a slot is: 0 or 1 on each axis.
ivec3 offsetOfSlot(int slot, ivec3 firstBrick) { return (parityOf(slot) ^ firstBrick) & 1; }

Held holdNothing() {
    Held held;
    held.first = ivec3(0);
    [[unroll]] for (int slot = 0; slot < 8; slot++) {
        held.masks[slot] = uvec2(0);
    }
    return held;
}

// held.masks[slot], without a variable index, so that the masks can stay in registers.
uvec2 maskIn(Held held, int slot) {
    bvec2 oddX = bvec2(slot & 1);
    bvec2 oddY = bvec2(slot & 2);
    bvec2 oddZ = bvec2(slot & 4);
    uvec2 of01 = mix(held.masks[0], held.masks[1], oddX);
    uvec2 of23 = mix(held.masks[2], held.masks[3], oddX);
    uvec2 of45 = mix(held.masks[4], held.masks[5], oddX);
    uvec2 of67 = mix(held.masks[6], held.masks[7], oddX);
    return mix(mix(of01, of23, oddY), mix(of45, of67, oddY), oddZ);
}

// Appends the bricks in a set of slots, except the empty ones.
void appendHeld(Held held, int slots, uvec3 owner) {
    [[unroll]] for (int slot = 0; slot < 8; slot++) {
        slots &= isEmpty(held.masks[slot]) ? ~(1 << slot) : ~0;
    }
    if (slots == 0) {
        return;
    }
    uint place = reserveFragments(bitCount(slots));
    do {
        int slot = findLSB(slots);
        ivec3 brick = held.first + offsetOfSlot(slot, held.first);
        putFragment(place, makeFragment(brick, maskIn(held, slot)), owner);
        place++;
        slots &= slots - 1; // clears the lowest bit
    } while (slots != 0);
}

// The slots whose bricks are no longer held when the first brick moves from `from` to `to`.
int leavingSlots(ivec3 from, ivec3 to) {
    ivec3 moved = to - from;

    // A move up by one drops the bricks at `from`, and a move down by one those after them.
    ivec3 movedDown = moved >> 31; // -1 or 0
    ivec3 leavingParity = (from ^ movedDown) & 1;
    ivec3 leaving = ODD_SLOTS ^ (leavingParity - 1); // the even slots, for a parity of 0

    // No move drops nothing, and a longer move drops everything.
    leaving = mix(leaving, ivec3(0), equal(moved, ivec3(0)));
    leaving = mix(leaving, ivec3(~0), greaterThan(abs(moved), ivec3(1)));
    return (leaving.x | leaving.y | leaving.z) & ALL_SLOTS;
}

// Moves the voxels of a mask by 0 to 3 along each axis. Those that leave the brick come
// back in on the other side.
uvec2 rotateMask(uvec2 mask, ivec3 by) {
    uint unwrappedX = fromX(by.x);
    uint unwrappedY = fromY(by.y);
    mask = ((mask << by.x) & unwrappedX) | ((mask >> (4 - by.x)) & ~unwrappedX);
    mask = ((mask << (4 * by.y)) & unwrappedY) | ((mask >> (16 - 4 * by.y)) & ~unwrappedY);
    if ((by.z & 1) != 0) {
        mask = (mask << 16) | (mask.yx >> 16);
    }
    if ((by.z & 2) != 0) {
        mask = mask.yx;
    }
    return mask;
}

// Adds a triangle's voxels to those held, and appends the bricks that have to make way.
// `mask` is of the 4x4x4 cube at box.first, and its voxels lie in the box. Fragments that
// must name their owner cannot merge, so they are appended at once.
void hold(inout Held held, uvec2 mask, Box box, uvec3 owner) {
    // Move the held bricks as little as will cover the box, and not at all for no voxels.
    ivec3 firstBrick = box.first >> 2;
    ivec3 lastBrick = box.last >> 2;
    ivec3 covering = clamp(held.first, lastBrick - 1, firstBrick);
    ivec3 newFirst = mix(covering, held.first, bvec3(mask == uvec2(0)));
    int leaving = leavingSlots(held.first, newFirst);
    if (HAS(WITH_OWNERS)) {
        leaving = ALL_SLOTS; // they were appended with the triangle before
    } else {
        appendHeld(held, leaving, owner);
    }
    held.first = newFirst;

    // The cube straddles up to 8 bricks. Rotating gives each voxel the bit that it has in
    // its own brick. Along each axis, those that wrapped around are in the second brick.
    ivec3 inBrick = box.first & 3;
    mask = rotateMask(mask, inBrick);
    uint inFirstX = fromX(inBrick.x);
    uint inFirstY = fromY(inBrick.y);
    uvec2 inFirstZ = fromZ(inBrick.z);
    [[unroll]] for (int slot = 0; slot < 8; slot++) {
        uvec3 isSecond = uvec3(-offsetOfSlot(slot, firstBrick)); // all ones, or 0
        uint hasLeft = uint((leaving << (31 - slot)) >> 31);     // all ones, or 0
        uvec2 added = mask & (inFirstX ^ isSecond.x) & (inFirstY ^ isSecond.y) & (inFirstZ ^ isSecond.z);
        held.masks[slot] = (held.masks[slot] & ~hasLeft) | added;
    }
    if (HAS(WITH_OWNERS)) {
        appendHeld(held, ALL_SLOTS, owner);
    }
}

// Merges the voxels of a thread's small triangles, which are neighbours, before
// they are appended. The thread holds 2x2x2 bricks, and they follow the triangles.
// A brick's slot is the parity of its index, so it keeps its slot when others leave.

struct Held {
    ivec3 first; // brick
    uvec2 masks[8];
};

// The slots whose index is odd along each axis.
const ivec3 ODD_SLOTS = ivec3(0xaa, 0xcc, 0xf0);

ivec3 parityOf(int slot) { return ivec3(slot, slot >> 1, slot >> 2) & 1; }

Held holdNothing() {
    Held held;
    held.first = ivec3(0);
    [[unroll]] for (int slot = 0; slot < 8; slot++) held.masks[slot] = uvec2(0);
    return held;
}

uvec2 maskIn(Held held, int slot) {
    bvec2 x = bvec2(slot & 1), y = bvec2(slot & 2), z = bvec2(slot & 4);
    return mix(mix(mix(held.masks[0], held.masks[1], x), mix(held.masks[2], held.masks[3], x), y),
               mix(mix(held.masks[4], held.masks[5], x), mix(held.masks[6], held.masks[7], x), y), z);
}

// Appends the bricks in some slots.
void appendHeld(Held held, int slots, uvec3 owner) {
    [[unroll]] for (int slot = 0; slot < 8; slot++) slots &= (held.masks[slot].x | held.masks[slot].y) == 0u ? ~(1 << slot) : ~0;
    if (slots == 0) return;
    uint place = reserveFragments(bitCount(slots));
    do {
        int slot = findLSB(slots);
        putFragment(place++, makeFragment(held.first + ((parityOf(slot) ^ held.first) & 1), maskIn(held, slot)), owner);
        slots &= slots - 1;
    } while (slots != 0);
}

// Adds the voxels of the 4x4x4 cube at a box's first voxel. They lie in the box.
// Fragments that must name their owner are appended at once.
void hold(inout Held held, uvec2 mask, Box box, uvec3 owner) {
    ivec3 corner = box.first;
    ivec3 first = mix(clamp(held.first, (box.last >> 2) - 1, corner >> 2), held.first, bvec3(mask == uvec2(0)));
    ivec3 moved = first - held.first;
    ivec3 leaves = ODD_SLOTS ^ (((held.first ^ moved >> 31) & 1) - 1);
    leaves = mix(mix(leaves, ivec3(0), equal(moved, ivec3(0))), ivec3(~0), greaterThan(abs(moved), ivec3(1)));
    int leaving = (leaves.x | leaves.y | leaves.z) & 0xff;
    if (HAS(WITH_OWNERS)) leaving = 0xff;
    else appendHeld(held, leaving, owner);

    // Rotate each voxel to the bit that it has in its own brick.
    ivec3 by = corner & 3;
    uint nearX = fromX(by.x), nearY = fromY(by.y);
    mask = mask << by.x & nearX | mask >> 4 - by.x & ~nearX;
    mask = mask << 4 * by.y & nearY | mask >> 16 - 4 * by.y & ~nearY;
    if ((by.z & 1) != 0) mask = mask << 16 | mask.yx >> 16;
    if ((by.z & 2) != 0) mask = mask.yx;

    uvec2 nearZ = fromZ(by.z);
    held.first = first;
    [[unroll]] for (int slot = 0; slot < 8; slot++) {
        uvec3 far = uvec3(-((parityOf(slot) ^ corner >> 2) & 1));
        uvec2 kept = held.masks[slot] & ~uint(leaving << 31 - slot >> 31);
        held.masks[slot] = kept | mask & (nearX ^ far.x) & (nearY ^ far.y) & (nearZ ^ far.z);
    }
    if (HAS(WITH_OWNERS)) appendHeld(held, 0xff, owner);
}

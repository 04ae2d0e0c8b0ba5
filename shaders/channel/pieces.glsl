// The start of a shader that takes one item of the list that sort.comp has made. An item is
// some pieces of one fragment: the fragment's index, its brick's address, and a mask of voxels.
#include "pass.glsl"
#include "source.glsl"

INPUT_LIST(0, Pieces)
INPUT(14, Fragments, 4, uvec4)

// For sole voxels these two are Pool and Links, and a voxel's slot is its row. For shared voxels they
// are Shared and SharedLinks, and a slot is the voxel's number among the shared ones.
INPUT(12, BrickVoxels, 2, uvec2)
INPUT(3, BrickSlots, 1, uint)

struct Batch {
    uint fragment;
    ivec3 corner;     // of the brick
    uvec2 remaining;  // the voxels that are yet to be visited
    uvec2 withSlots;  // the brick's voxels that have slots
    uint firstSlot;   // theirs, counted from the first of this round
};

// A brick that starts up to this many slots before a round may reach into it.
const uint BRICK_VOXELS = 64u;

// It has no voxels if none of the brick's slots is in this round.
Batch batchOf(uint index) {
    uvec4 item = readPieces(index);

    // The slots of earlier rounds wrap around to large numbers.
    uint firstSlot = readBrickSlots(item.y) - args.skipped;
    bool isInRound = firstSlot + BRICK_VOXELS < args.summed + BRICK_VOXELS;
    uvec2 voxels = mix(uvec2(0), maskOf(item), bvec2(isInRound));
    return Batch(item.x, 4 * brickOf(readFragments(item.x)), voxels, readBrickVoxels(item.y), firstSlot);
}

// Takes the next voxel of a batch, and returns whether its slot is in this round.
bool takeVoxel(inout Batch batch, out ivec3 voxel, out uint slot) {
    int bit = firstOf(batch.remaining);
    batch.remaining = withoutFirst(batch.remaining);
    voxel = batch.corner + offsetOf(bit);
    slot = batch.firstSlot + countOf(batch.withSlots & before(bit));
    return slot < args.summed;
}

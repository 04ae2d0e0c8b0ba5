#version 450
// Writes the albedo of each shared voxel, and lists those whose two sides have different colours.
#include "pass.glsl"
#include "crisp.glsl"

layout(binding = 2) writeonly buffer Values { uint values[]; };
layout(binding = 3) readonly buffer State { ChannelState state; };
INPUT(5, SharedRows, 1, uint)
INPUT(6, SharedPlaces, 2, uvec2)
OUTPUT_LIST(7, TwoSided) // an item is a voxel's place, its slot in this round, and its row

void main() {
    Share mine = shareOfRound(state.sharedVoxels);
    uint twoSided = 0u; // a bit for each of this thread's voxels
    for (uint slot = mine.first, bit = 1u; slot < mine.end; slot += STRIP, bit <<= 1) {
        Sides sides = sidesOf(slot);
        values[readSharedRows(args.skipped + slot) * args.rowWords + args.albedo] = sides.front;
        twoSided |= sides.front != sides.back ? bit : 0u;
    }
    if (twoSided == 0u) {
        return;
    }

    uint place = reserveTwoSided(bitCount(twoSided));
    do {
        uint slot = mine.first + STRIP * findLSB(twoSided);
        putTwoSided(place, uvec4(readSharedPlaces(args.skipped + slot), slot, readSharedRows(args.skipped + slot)));
        place++;
        twoSided &= twoSided - 1u; // clears the lowest bit
    } while (twoSided != 0u);
}

#version 450
// Writes the albedo of each shared voxel, and lists those whose two sides have different colours.
#include "pass.glsl"
#include "crisp.glsl"
#include "crisp_slot.glsl"

layout(binding = 2) writeonly buffer Values { uint values[]; };
layout(binding = 3) readonly buffer State { ChannelState state; };
INPUT(5, SharedRows, 1, uint)
INPUT(6, SharedPlaces, 2, uvec2)
OUTPUT_LIST(7, TwoSided) // an item is a voxel's place, its slot in this round, and its row

void main() {
    Share mine = shareOfRound(state.sharedVoxels);
    uint twoSided = 0u; // a bit for each of this thread's voxels
    for (uint slot = mine.first, bit = 1u; slot < mine.end; slot += STRIP, bit <<= 1) {
        uvec4 words = wordsOf(slot);
        uint front = colourOfSide(words[FRONT_LAYER], words[MAIN_COLOUR]);
        uint back = colourOfSide(words[BACK_LAYER], words[MAIN_COLOUR]);
        values[readSharedRows(args.skipped + slot) * args.rowWords + args.albedo] = front;
        twoSided |= front != back ? bit : 0u;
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

#version 450
// Sets every slice that a receiver may touch, and finds the nearest caster of each pixel.
#include "touch.glsl"

void main() {
    Touch touch = ownTouch();
    if (!touch.any) {
        return;
    }
    bool occludes = (ownTag() & TAG_OCCLUDES) != 0u;
    if (occludes && touch.centre) {
        atomicMax(covers[ownCover() + COVER_CENTRE], ~depthBits(touch.far));
    }
    if (occludes && touch.whole) {
        atomicMax(covers[ownCover() + COVER_WHOLE], ~depthBits(touch.far));
    }

    bool receives = (ownTag() & TAG_RECEIVES) != 0u;
    int first = ownSlice(touch.near);
    int end = receives ? ownSlice(touch.far) + 1 : 0;
    for (int word = wordOfSlice(first); 32 * word < end; word++) {
        uint at = ownColumn() + map.planes[RECEIVERS_VOLUME][FRONT_PLANE] + uint(word);
        atomicOr(columns[at], bitsBetween(first, end, word));
        atomicOr(columns[ownColumn() + COLUMN_RUNS], 1u << runOfWord(word));
    }
}

#version 450
// Sets every slice that a receiver may touch, and finds the nearest caster of each pixel.
#include "touch.glsl"

void main() {
    Touch t = ownTouch();
    if (!t.any) return;
    if ((names.w & TAG_OCCLUDES) != 0u && t.centre) atomicMax(covers[ownCover() + COVER_CENTRE], ~depthBits(t.far));
    if ((names.w & TAG_OCCLUDES) != 0u && t.whole) atomicMax(covers[ownCover() + COVER_WHOLE], ~depthBits(t.far));
    int first = ownSlice(t.near), end = (names.w & TAG_RECEIVES) != 0u ? ownSlice(t.far) + 1 : 0;
    for (int word = first >> 5; 32 * word < end; word++) {
        atomicOr(columns[ownColumn() + map.planes[0].x + uint(word)], bitsBetween(first, end, word));
        atomicOr(columns[ownColumn() + COLUMN_RUNS], 1u << word / wordsARun());
    }
}

#version 450
// Finds the pixels that the nearest triangles cover together. Turned to face the light,
// two that continue each other run along their edge in opposite directions. If every edge
// in a pixel pairs up so, what covers its centre covers all of it.
#include "touch.glsl"

const float SHEET_PIXELS = 2.0; // how far behind the one at the centre they may start

uvec2 hashOf(uint from, uint to) {
    return uvec2(scramble(from + scramble(to)) - scramble(to + scramble(from)), scramble(from ^ scramble(~to)) - scramble(to ^ scramble(~from)));
}

void main() {
    Touch t = ownTouch();
    uint centre = readCovers(ownCover() + COVER_CENTRE);
    if (!t.any || centre == 0u || t.near > depthIn(~centre) + SHEET_PIXELS * pixelAt(depthIn(~centre))) return;
    uvec2 sum = uint(t.edges.x) * hashOf(names.y, names.z) + uint(t.edges.y) * hashOf(names.z, names.x) + uint(t.edges.z) * hashOf(names.x, names.y);
    atomicMax(covers[ownCover() + COVER_SHEET], depthBits(t.far));
    if (!any(t.edges)) return;
    atomicAdd(covers[ownCover() + COVER_EDGES], sum.x * uint(t.turn));
    atomicAdd(covers[ownCover() + COVER_EDGES + 1u], sum.y * uint(t.turn));
}

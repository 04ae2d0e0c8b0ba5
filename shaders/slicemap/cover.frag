#version 450
// Finds the pixels that the nearest triangles cover together, as one sheet. Turned to face
// the light, two triangles that continue each other run along their common edge in opposite
// directions. If every edge in a pixel pairs up like that, the sheet that covers the
// pixel's centre covers all of it.
#include "touch.glsl"

// A triangle of the sheet starts at most this many pixels' widths behind the one at the centre.
const float SHEET_PIXELS = 2.0;

// Two hashes of a directed edge. Reversing the edge negates both, so a pair adds up to 0.
uvec2 hashOfEdge(uint from, uint to) {
    return uvec2(scramble(from + scramble(to)) - scramble(to + scramble(from)),
                 scramble(from ^ scramble(~to)) - scramble(to ^ scramble(~from)));
}

bool isBehindSheet(Touch touch, float centreDepth) {
    return touch.near > centreDepth + SHEET_PIXELS * pixelAt(centreDepth);
}

void main() {
    Touch touch = ownTouch();
    uint centre = readCovers(ownCover() + COVER_CENTRE);
    if (!touch.any || centre == 0u || isBehindSheet(touch, depthIn(~centre))) {
        return;
    }
    uvec3 ids = idsAndTag.xyz;
    uvec2 sum = uint(touch.edges.x) * hashOfEdge(ids.y, ids.z) +
                uint(touch.edges.y) * hashOfEdge(ids.z, ids.x) +
                uint(touch.edges.z) * hashOfEdge(ids.x, ids.y);
    atomicMax(covers[ownCover() + COVER_SHEET], depthBits(touch.far));
    if (!any(touch.edges)) {
        return;
    }
    atomicAdd(covers[ownCover() + COVER_EDGES], sum.x * uint(touch.winding));
    atomicAdd(covers[ownCover() + COVER_EDGES + 1u], sum.y * uint(touch.winding));
}

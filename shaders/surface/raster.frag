#version 450
// Voxelizes one tile of one triangle in each pixel.
#include "lib/common.glsl"
#include "triangle.glsl"
#include "projected.glsl"
#define VARYING in
#include "varyings.glsl"
#include "append.glsl"
#include "tile.glsl"

void main() {
    ivec2 firstTile;
    Projected p = receive(firstTile);
    ivec2 corner = 4 * (firstTile + ivec2(gl_FragCoord.xy));
    // A helper invocation gets no result from an atomic, so it must not loop on one.
    if (gl_HelperInvocation || any(lessThan(corner + 3, p.box.first.xy)) || any(greaterThan(corner, p.box.last.xy))) return;
    appendTile(overlap(p, vicinityOf(p, corner), corner), p.axis, owner());
}

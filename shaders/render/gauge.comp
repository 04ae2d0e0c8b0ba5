#version 450
// Measures the mean thickness in the picture on a few rays, so that the colours of the
// density suit a thin shell as well as a solid.
#include "lib/compute.glsl"
#include "shot.glsl"
#include "colour.glsl"
#include "voxels.glsl"
#include "walk.glsl"
#include "thickness.glsl"

layout(binding = 8) buffer Gauge { uint total, rays; };

void main() {
    if (threadIndex() >= GAUGE_SIDE * GAUGE_SIDE) return;
    vec2 at = (vec2(threadIndex() % GAUGE_SIDE, threadIndex() / GAUGE_SIDE) + 0.5) / float(GAUGE_SIDE);
    uint thickness = uint(thicknessAlong(voxkilnOpen(0u), rayThrough(ivec2(at * vec2(shot.size))), NEVER) * GAUGE_UNITS);
    atomicAdd(total, thickness);
    atomicAdd(rays, min(thickness, 1u));
}

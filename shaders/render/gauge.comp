#version 450
// Measures the mean thickness in the picture on a few rays, so that the colours of the
// density view suit a thin shell as well as a solid.
#include "lib/compute.glsl"
#include "shot.glsl"
#include "colour.glsl"
#include "voxels.glsl"
#include "walk.glsl"
#include "thickness.glsl"

layout(binding = 8) buffer Gauge {
    uint total; // of the thicknesses, in GAUGE_UNITS to a voxel
    uint rays;  // that have any
};

void main() {
    if (threadIndex() >= GAUGE_SIDE * GAUGE_SIDE) {
        return;
    }
    vec2 square = vec2(threadIndex() % GAUGE_SIDE, threadIndex() / GAUGE_SIDE);
    vec2 shareOfPicture = (square + 0.5) / float(GAUGE_SIDE);
    VoxkilnTree tree = voxkilnOpen(SHOWN_TREE);
    Ray ray = rayThrough(ivec2(shareOfPicture * vec2(shot.size)));
    uint thickness = uint(thicknessAlong(tree, ray, NEVER) * GAUGE_UNITS);
    atomicAdd(total, thickness);
    atomicAdd(rays, min(thickness, 1u));
}

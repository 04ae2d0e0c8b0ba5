#version 450
// Counts the directions in which the eye sees a roof, and not the sky.
#include "lib/compute.glsl"
#include "shot.glsl"
#include "colour.glsl"
#include "voxels.glsl"

layout(binding = 8) buffer Roof { uint roofed; };

void main() {
    if (threadIndex() >= ROOF_RAYS) return;
    float height = (float(threadIndex()) + 0.5) / float(ROOF_RAYS), angle = 2.3999632 * float(threadIndex());
    vec3 direction = shot.sky * height + (shot.sky.yzx * cos(angle) + shot.sky.zxy * sin(angle)) * sqrt(1.0 - height * height);
    if (trace(voxkilnOpen(0u), Ray(shot.eye, direction), NEVER, CAMERA_STEPS).found) atomicAdd(roofed, 1u);
}

#version 450
// Counts the directions in which the eye sees a roof, and not the sky. That tells
// lit.comp whether the eye is indoors.
#include "lib/compute.glsl"
#include "shot.glsl"
#include "colour.glsl"
#include "voxels.glsl"
#include "sampling.glsl"

layout(binding = 8) buffer Roof { uint roofed; };

void main() {
    if (threadIndex() >= ROOF_RAYS) {
        return;
    }
    // The directions form a Fibonacci spiral on the upper hemisphere.
    float height = (float(threadIndex()) + 0.5) / float(ROOF_RAYS);
    float angle = GOLDEN_ANGLE * float(threadIndex());
    vec3 around = shot.sky.yzx * cos(angle) + shot.sky.zxy * sin(angle);
    vec3 direction = shot.sky * height + around * sqrt(1.0 - height * height);

    Hit hit = trace(voxkilnOpen(SHOWN_TREE), Ray(shot.eye, direction), NEVER, CAMERA_STEPS);
    if (hit.found) {
        atomicAdd(roofed, 1u);
    }
}

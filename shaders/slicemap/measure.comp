#version 450
// Finds how far across the light the surfaces in the picture reach, so that the light's
// slicemap need cover no more.
#include "render/stage.glsl"

layout(binding = 8) buffer Reach { ivec4 reach; }; // to the right, up, left and down, in lattice units
layout(push_constant) uniform Push { vec4 right, up; }; // the light's axes

void main() {
    if (!inPicture()) {
        return;
    }
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    if (!mesh.found) {
        return;
    }
    vec3 point = ray.origin + mesh.t * ray.direction;
    vec2 across = vec2(dot(point, right.xyz), dot(point, up.xyz));
    float margin = 2.0 * footprintAt(mesh.t);
    ivec4 ownReach = ivec4(ceil((vec4(across, -across) + margin) * LATTICE));
    [[unroll]] for (int i = 0; i < 4; i++) {
        // The test spares most pixels an atomic.
        if (ownReach[i] > reach[i]) {
            atomicMax(reach[i], ownReach[i]);
        }
    }
}

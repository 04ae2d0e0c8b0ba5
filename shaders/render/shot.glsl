// The camera.
//
// Users' voxel shaders see this file, so its global names are fixed.
#include "layout.glsl"

// The shot is read once, as SwiftShader takes minutes to compile hundreds of loads.
layout(binding = 0) readonly buffer Shots { Shot givenShot; };
Shot shot = givenShot;

// A distance that no ray reaches.
const float NEVER = 1e30;

struct Ray {
    vec3 origin;
    vec3 direction; // of unit length
};

Ray rayThrough(ivec2 pixel) {
    vec2 fromMiddle = (vec2(pixel) + 0.5 + shot.jitter - 0.5 * vec2(shot.size)) * shot.pixel;
    vec3 across = shot.right * fromMiddle.x - shot.up * fromMiddle.y;
    bool parallel = shot.orthographic != 0u;
    vec3 origin = parallel ? shot.eye + across : shot.eye;
    vec3 direction = parallel ? shot.forward : shot.forward + across;
    return Ray(origin, normalize(direction));
}

// The side of a pixel, in voxels, at the distance t along its ray.
float footprintAt(float t) { return shot.pixel * mix(t, 1.0, shot.orthographic != 0u); }

// How far along its ray a point is.
float distanceTo(vec3 point) {
    return shot.orthographic != 0u ? dot(point - shot.eye, shot.forward) : distance(point, shot.eye);
}

// The gl_Position that puts a point where rayThrough sees it.
vec4 project(vec3 point) {
    vec3 fromEye = point - shot.eye;
    float ahead = dot(fromEye, shot.forward);
    float w = shot.orthographic != 0u ? 1.0 : ahead;
    vec2 pixels = vec2(dot(fromEye, shot.right), -dot(fromEye, shot.up)) / shot.pixel - shot.jitter * w;
    float z = shot.orthographic != 0u ? ahead / shot.far : ahead - 1e-4 * shot.far;
    return vec4(2.0 * pixels / vec2(shot.size), z, w);
}

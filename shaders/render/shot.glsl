// The camera.
#include "layout.glsl"

// It is read once, as SwiftShader takes minutes to compile hundreds of loads.
layout(binding = 0) readonly buffer Shots { Shot givenShot; };
Shot shot = givenShot;

const float NEVER = 1e30;

struct Ray {
    vec3 origin;
    vec3 direction; // of unit length
};

Ray rayThrough(ivec2 pixel) {
    vec2 at = (vec2(pixel) + 0.5 + shot.jitter - 0.5 * vec2(shot.size)) * shot.pixel;
    vec3 across = shot.right * at.x - shot.up * at.y;
    bool parallel = shot.orthographic != 0u;
    return Ray(parallel ? shot.eye + across : shot.eye, normalize(parallel ? shot.forward : shot.forward + across));
}

// The side of a pixel at a distance along its ray.
float footprintAt(float t) { return shot.pixel * mix(t, 1.0, shot.orthographic != 0u); }

// How far along its ray a point is.
float distanceTo(vec3 point) { return shot.orthographic != 0u ? dot(point - shot.eye, shot.forward) : distance(point, shot.eye); }

// The gl_Position that puts a point where rayThrough sees it.
vec4 project(vec3 point) {
    vec3 from = point - shot.eye;
    float ahead = dot(from, shot.forward), w = shot.orthographic != 0u ? 1.0 : ahead;
    vec2 at = vec2(dot(from, shot.right), -dot(from, shot.up)) / shot.pixel - shot.jitter * w;
    return vec4(2.0 * at / vec2(shot.size), shot.orthographic != 0u ? ahead / shot.far : ahead - 1e-4 * shot.far, w);
}

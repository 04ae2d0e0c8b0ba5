// The start of a fragment shader that draws the mesh as surfels.
#include "shot.glsl"
#include "colour.glsl"
#include "surfel.glsl"

layout(location = 0) in vec3 point; // in voxels
layout(location = 0) out vec4 surfel;

// The triangle's normal, on the side that the eye sees.
vec3 faceNormal() {
    vec3 normal = cross(dFdy(point), dFdx(point));
    return dot(normal, normal) > 0.0 ? normalize(normal) : -shot.forward;
}

// Writes the surfel, and a depth that is linear in its distance.
void drawSurfel(vec3 srgbAlbedo, float edge) {
    vec3 normal = faceNormal();
    float t = max(distanceTo(point), 1e-6);
    surfel = packSurfel(t, srgbAlbedo, normal, edge);
    gl_FragDepth = min(0.5 * t / shot.far, 0.99);
}

bool isBeyondCut() { return dot(point, shot.cutNormal) > shot.cutHeight; }

#version 450
// Writes what a pixel sees as render/mesh.frag does, with the tint as its albedo.
#include "lib/common.glsl"
#include "render/shot.glsl"

layout(location = 0) in vec3 point;
layout(location = 1) flat in vec3 tint;
layout(location = 0) out vec4 surfel;

float packBytes(vec3 v) { return float(packUnorm4x8(vec4(v, 0))); }

void main() {
    vec3 normal = cross(dFdy(point), dFdx(point));
    normal = dot(normal, normal) > 0.0 ? normalize(normal) : -shot.forward;
    float t = max(distanceTo(point), 1e-6);
    surfel = vec4(t, packBytes(tint), packBytes((normal + 1.0) * (127.0 / 255.0)), 0);
    gl_FragDepth = min(0.5 * t / shot.far, 0.99);
    if (dot(point, shot.cutNormal) > shot.cutHeight) discard;
}

#version 450
// Dilates each triangle, so that no pixel that it touches is missed.
#include "lib/common.glsl"
#include "map.glsl"
#define VARYING out
#include "touch_varyings.glsl"

const float MARGIN = 1.42 * HALF_PIXEL + 0.15;
#include "lib/dilate.glsl"

INPUT(3, Vertices, 4, ivec4)
INPUT_LIST(5, Seen)
layout(push_constant) uniform Push { SliceDraw draw; };

// In pixels. A triangle that reaches farther, or behind the eye, is tried on every pixel.
const float FARTHEST = 16384.0;

void main() {
    uvec2 span = spanOfSeen(gl_InstanceIndex);
    uint index = span.x + gl_VertexIndex / 3;
    uvec4 item = index < span.y ? readSeen(index) : uvec4(0), named = item;
    vec2 points[3];
    bool tame = true;
    [[unroll]] for (int i = 0; i < 3; i++) {
        ivec3 vertex = readVertices(item[i]).xyz;
        vec4 seen = throughLens(vec3(vertex) / LATTICE, draw.face);
        corners[i] = seen;
        named[i] = scramble(uint(vertex.x) + scramble(uint(vertex.y) + scramble(uint(vertex.z))));
        tame = tame && max(abs(seen.x), abs(seen.y)) < FARTHEST * seen.z;
        points[i] = seen.xy / max(seen.z, 1e-20);
    }
    names = named;
    int corner = gl_VertexIndex % 3;
    vec2 at = tame ? 2.0 * dilate(points[0], points[1], points[2], corner) / vec2(map.size) - 1.0 : vec2(corner == 1 ? 3 : -1, corner == 2 ? 3 : -1);
    gl_Position = vec4((item.w & draw.volumes) != 0u ? at : vec2(-1), 0.5, 1.0);
}

#version 450
// Dilates each triangle, so that no pixel that it touches is missed. The draw has an
// instance for each lane of Seen.
#include "lib/common.glsl"
#include "map.glsl"
#define VARYING out
#include "touch_varyings.glsl"

const float MARGIN = 1.42 * HALF_PIXEL + 0.15; // half a pixel's diagonal, and a little more
#include "lib/dilate.glsl"

INPUT(3, Vertices, 4, ivec4)
INPUT_LIST(5, Seen)
layout(push_constant) uniform Push { SliceDraw draw; };

// In pixels. A triangle that reaches farther, or behind the eye, is tried on every pixel.
const float FARTHEST = 16384.0;

// Vertices at the same position get the same id, even if the mesh does not share them.
uint idOf(ivec3 vertex) { return scramble(uint(vertex.x) + scramble(uint(vertex.y) + scramble(uint(vertex.z)))); }

// A corner of one triangle that covers the whole viewport.
vec2 fullScreenCorner(int corner) { return vec2(corner == 1 ? 3 : -1, corner == 2 ? 3 : -1); }

void main() {
    uvec2 span = spanOfSeen(gl_InstanceIndex);
    uint index = span.x + gl_VertexIndex / 3;
    uvec4 item = index < span.y ? readSeen(index) : uvec4(0);
    uint tag = item.w;

    uvec3 ids;
    vec2 pixels[3];
    bool canDilate = true;
    [[unroll]] for (int i = 0; i < 3; i++) {
        ivec3 vertex = readVertices(item[i]).xyz;
        vec4 seen = throughLens(vec3(vertex) / LATTICE, draw.face);
        corners[i] = seen;
        ids[i] = idOf(vertex);
        canDilate = canDilate && max(abs(seen.x), abs(seen.y)) < FARTHEST * seen.z;
        pixels[i] = seen.xy / max(seen.z, 1e-20);
    }
    idsAndTag = uvec4(ids, tag);

    int corner = gl_VertexIndex % 3;
    vec2 position = canDilate ? 2.0 * dilate(pixels[0], pixels[1], pixels[2], corner) / vec2(map.size) - 1.0
                              : fullScreenCorner(corner);
    // A triangle that is not to be drawn collapses to a point.
    bool isDrawn = (tag & draw.volumes) != 0u;
    gl_Position = vec4(isDrawn ? position : vec2(-1), 0.5, 1.0);
}

#version 450
// Draws a rectangle around each triangle, so that no pixel that it touches is missed.
#include "lib/common.glsl"
#include "map.glsl"
#define VARYING out
#include "touch_varyings.glsl"

INPUT(1, TriangleBatches, 4, uvec4)
INPUT(2, Triangles, 1, uint)
INPUT(3, Vertices, 4, ivec4)
INPUT(4, Tags, 1, uint)
layout(push_constant) uniform Push { SliceDraw draw; };

void main() {
    uvec4 batch = readTriangleBatches(uint(gl_InstanceIndex));
    uint triangle = uint(gl_VertexIndex) / 6u, corner = uint(gl_VertexIndex) % 6u;
    vec4 seen[3];
    vec2 size = vec2(map.size), low = size, high = vec2(0);
    uvec4 named;
    [[unroll]] for (uint i = 0u; i < 3u; i++) {
        ivec4 vertex = readVertices(batch.z + readTriangles(3u * (batch.x + min(triangle, batch.y - 1u)) + i));
        corners[i] = seen[i] = throughLens(vec3(vertex.xyz) / LATTICE, draw.face);
        named[i] = scramble(uint(vertex.x) + scramble(uint(vertex.y) + scramble(uint(vertex.z))));
        named.w = readTags(uint(vertex.w));
        bool ahead = seen[i].z > 1e-6;
        low = ahead ? min(low, seen[i].xy / seen[i].z) : vec2(0);
        high = ahead ? max(high, seen[i].xy / seen[i].z) : size;
    }
    names = named;
    vec2 middle = 0.5 * size;
    bool skipped = triangle >= batch.y || (named.w & draw.volumes) == 0u ||
                   areBeside(seenFrom(middle, seen[0]), seenFrom(middle, seen[1]), seenFrom(middle, seen[2]), middle + 1.0);
    vec2 at = mix(floor(low - HALF_PIXEL + 0.5), ceil(high + HALF_PIXEL - 0.5), bvec2((0x16u >> corner & 1u) != 0u, (0x34u >> corner & 1u) != 0u));
    gl_Position = vec4(skipped ? vec2(-1) : clamp(at, vec2(0), size) / middle - 1.0, 0.5, 1.0);
}

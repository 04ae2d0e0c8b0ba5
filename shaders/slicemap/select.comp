#version 450
// Lists the triangles that a face of the light's lens may see. An item is the indices of
// a triangle's vertices, and its instance's tag.
#include "lib/compute.glsl"
#include "pose/batches.glsl"
#include "map.glsl"
#include "homogeneous.glsl"

INPUT(3, Vertices, 4, ivec4)
INPUT(4, Tags, 1, uint)
OUTPUT_LIST(5, Seen)
layout(push_constant) uniform Push { SliceDraw draw; };

void main() {
    // STRIP threads share a batch.
    if (threadIndex() / STRIP >= draw.batches) {
        return;
    }
    TriangleBatch batch = batchAt(threadIndex() / STRIP);
    vec2 middle = 0.5 * vec2(map.size);
    Share mine = shareOf(threadIndex() % STRIP, 0u, batch.count, ITEMS_PER_THREAD);
    for (uint i = mine.first; i < mine.end; i += STRIP) {
        uvec3 vertices;
        vec3 seen[3];
        [[unroll]] for (uint c = 0u; c < 3u; c++) {
            vertices[c] = vertexOf(batch, i, c);
            vec3 point = vec3(readVertices(vertices[c]).xyz) / LATTICE;
            seen[c] = seenFrom(middle, throughLens(point, draw.face));
        }
        uint instance = uint(readVertices(vertices.x).w);
        uint tag = readTags(instance);
        if (tag != 0u && !areBeside(seen[0], seen[1], seen[2], middle + 1.0)) {
            uint place = reserveSeen(1u);
            putSeen(place, uvec4(vertices, tag));
        }
    }
}

#version 450
// Lists the triangles that a face of the light's lens may see: their vertices, and their tags.
#include "lib/compute.glsl"
#include "map.glsl"
#include "homogeneous.glsl"

INPUT(1, TriangleBatches, 4, uvec4)
INPUT(2, Triangles, 1, uint)
INPUT(3, Vertices, 4, ivec4)
INPUT(4, Tags, 1, uint)
OUTPUT_LIST(5, Seen)
layout(push_constant) uniform Push { SliceDraw draw; };

void main() {
    if (threadIndex() / STRIP >= draw.batches) return;
    uvec4 batch = readTriangleBatches(threadIndex() / STRIP);
    vec2 middle = 0.5 * vec2(map.size);
    Share mine = shareOf(threadIndex() % STRIP, 0u, batch.y, ITEMS_A_THREAD);
    for (uint i = mine.first; i < mine.end; i += STRIP) {
        uvec4 item;
        vec3 seen[3];
        [[unroll]] for (uint c = 0u; c < 3u; c++) {
            item[c] = batch.z + readTriangles(3u * (batch.x + i) + c);
            seen[c] = seenFrom(middle, throughLens(vec3(readVertices(item[c]).xyz) / LATTICE, draw.face));
        }
        item.w = readTags(uint(readVertices(item.x).w));
        if (item.w != 0u && !areBeside(seen[0], seen[1], seen[2], middle + 1.0)) putSeen(reserveSeen(1u), item);
    }
}

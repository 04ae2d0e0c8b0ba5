#version 450
// Gives each triangle that meets the cell to the sweep along which it looks largest,
// as runs of slices: the indices of its vertices, and the first slice.
#include "lib/compute.glsl"
#include "lib/int64.glsl"
#include "pose/layout.glsl"
#include "channel/piece.glsl"
#include "sweep.glsl"

INPUT(0, Vertices, 4, ivec4)
INPUT(1, TriangleBatches, 4, uvec4)
INPUT(2, Triangles, 1, uint)
OUTPUT_LIST(3, RunsX)
OUTPUT_LIST(4, RunsY)
OUTPUT_LIST(5, RunsZ)

void bin(uvec3 indices) {
    ivec3 a = readVertices(indices.x).xyz, b = readVertices(indices.y).xyz, c = readVertices(indices.z).xyz;
    ivec3 low = min(a, min(b, c)), high = max(a, max(b, c));
    if (any(lessThan(high >> LATTICE_BITS, args.first)) || any(greaterThan((low - 1) >> LATTICE_BITS, args.last))) return;

    Facet facet = facetOf(a, b, c);
    int axis = facet.axis;
    ivec2 slices = slicesBetween(toSweep(low, axis).z, toSweep(high, axis).z, axis);
    int slice = max(slices.x, toSweep(args.first, axis).z), last = min(slices.y, toSweep(args.last, axis).z);
    if (slice > last || facet.normal == vec3(0)) return;

    uint runs = uint((last - slice) / SLICES_A_RUN + 1);
    uint place = axis == 0 ? reserveRunsX(runs) : axis == 1 ? reserveRunsY(runs) : reserveRunsZ(runs);
    do {
        uvec4 run = uvec4(indices, slice);
        if (axis == 0) putRunsX(place++, run);
        else if (axis == 1) putRunsY(place++, run);
        else putRunsZ(place++, run);
        slice += SLICES_A_RUN;
    } while (slice <= last);
}

void main() {
    if (threadIndex() / STRIP >= args.batches) return;
    uvec4 words = readTriangleBatches(args.firstBatch + threadIndex() / STRIP);
    TriangleBatch batch = TriangleBatch(words.x, words.y, words.z, words.w);
    Share mine = shareOf(threadIndex() % STRIP, 0u, batch.count, ITEMS_A_THREAD);
    for (uint i = mine.first; i < mine.end; i += STRIP) {
        uint at = 3u * (batch.first + i);
        uvec3 indices = uvec3(readTriangles(at), readTriangles(at + 1u), readTriangles(at + 2u)) + batch.vertices;
        bin(batch.mirrored != 0u ? indices.xzy : indices);
    }
}

#version 450
// Gives each triangle that meets the cell to the sweep along which it looks largest, as
// runs of up to SLICES_PER_RUN slices. A run is the indices of the triangle's vertices,
// and its first slice.
#include "lib/compute.glsl"
#include "lib/int64.glsl"
#include "channel/facet.glsl"
#include "pose/batches.glsl"
#include "sweep.glsl"

INPUT(0, Vertices, 4, ivec4)
OUTPUT_LIST(3, RunsX)
OUTPUT_LIST(4, RunsY)
OUTPUT_LIST(5, RunsZ)

uint reserveRuns(int axis, uint count) {
    return axis == 0 ? reserveRunsX(count) : axis == 1 ? reserveRunsY(count) : reserveRunsZ(count);
}

void putRun(int axis, uint place, uvec4 run) {
    if (axis == 0) {
        putRunsX(place, run);
    } else if (axis == 1) {
        putRunsY(place, run);
    } else {
        putRunsZ(place, run);
    }
}

// Whether a box on the lattice touches none of the voxels to set.
bool missesCell(ivec3 low, ivec3 high) {
    return any(lessThan(high >> LATTICE_BITS, args.first)) || any(greaterThan((low - 1) >> LATTICE_BITS, args.last));
}

void bin(uvec3 indices) {
    ivec3 a = readVertices(indices.x).xyz;
    ivec3 b = readVertices(indices.y).xyz;
    ivec3 c = readVertices(indices.z).xyz;
    ivec3 low = min(a, min(b, c));
    ivec3 high = max(a, max(b, c));
    if (missesCell(low, high)) {
        return;
    }

    Facet facet = facetOf(a, b, c);
    int axis = facet.axis;
    ivec2 slices = slicesBetween(toSweep(low, axis).z, toSweep(high, axis).z, axis);
    int slice = max(slices.x, toSweep(args.first, axis).z);
    int last = min(slices.y, toSweep(args.last, axis).z);
    if (slice > last || facet.normal == vec3(0)) {
        return;
    }

    uint runs = uint((last - slice) / SLICES_PER_RUN + 1);
    uint place = reserveRuns(axis, runs);
    do {
        putRun(axis, place, uvec4(indices, slice));
        place++;
        slice += SLICES_PER_RUN;
    } while (slice <= last);
}

void main() {
    // STRIP threads share a batch.
    if (threadIndex() / STRIP >= args.batches) {
        return;
    }
    TriangleBatch batch = batchAt(args.firstBatch + threadIndex() / STRIP);
    Share mine = shareOf(threadIndex() % STRIP, 0u, batch.count, ITEMS_PER_THREAD);
    for (uint i = mine.first; i < mine.end; i += STRIP) {
        uint at = 3u * (batch.first + i);
        uvec3 indices = uvec3(readTriangles(at), readTriangles(at + 1u), readTriangles(at + 2u)) + batch.vertices;
        bin(batch.mirrored != 0u ? indices.xzy : indices);
    }
}

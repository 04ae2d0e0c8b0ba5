#version 450
// Voxelizes the small triangles at once, and leaves the others as jobs
// (Rauwendaal, section 3.3).
#include "lib/compute.glsl"
#include "pose/layout.glsl"
#include "triangle.glsl"
#include "job.glsl"
#include "small.glsl"
#include "append.glsl"
#include "merge.glsl"

INPUT(1, TriangleBatches, 4, uvec4)
INPUT(3, Triangles, 1, uint)
OUTPUT_LIST(4, Jobs)
OUTPUT_LIST(5, Patches)

uvec3 indicesOf(TriangleBatch batch, uint i) {
    uint at = 3u * (batch.first + i);
    uvec3 indices = uvec3(readTriangles(at), readTriangles(at + 1u), readTriangles(at + 2u)) + batch.vertices;
    return batch.mirrored != 0u ? indices.xzy : indices;
}

void main() {
    if (threadIndex() / STRIP >= args.batches) return;
    uvec4 words = readTriangleBatches(args.firstBatch + threadIndex() / STRIP);
    TriangleBatch batch = TriangleBatch(words.x, words.y, words.z, words.w);
    Box window = Box(args.first, args.last);
    ivec3 dims = args.dims;

    Share mine = shareOf(threadIndex() % STRIP, 0u, batch.count, ITEMS_A_THREAD);
    if (mine.first >= mine.end) return;

    Held held = holdNothing();
    uint patches = 0u, jobs = 0u; // a bit for each triangle
    for (uint i = mine.first, bit = 1u; i < mine.end; i += STRIP, bit <<= 1) {
        uvec3 indices = indicesOf(batch, i);
        Triangle t = readTriangle(indices, dims);
        Box box = touchedBox(t);
        bool visible = !isEmpty(clip(box, window)), small = HAS(SHORT_PATH) && isSmall(box);
        if (HAS(SHORT_PATH)) hold(held, mix(uvec2(0), smallOverlap(t, box.first, window, dims), bvec2(visible && small)), box, indices);
        bool onePatch = max3(box.last - (box.first & ~3)) < args.patchUpTo;
        patches |= visible && !small && onePatch ? bit : 0u;
        jobs |= visible && !small && !onePatch ? bit : 0u;
    }
    if (VARIANT == SHORT_PATH) appendHeld(held, 0xff, uvec3(0));

    uint nextPatch, nextJob;
    if (patches != 0u) nextPatch = reservePatches(bitCount(patches));
    if (jobs != 0u) nextJob = reserveJobs(bitCount(jobs));
    uint deferred = patches | jobs;
    if (deferred != 0u) do {
        int i = findLSB(deferred);
        uvec3 indices = indicesOf(batch, mine.first + STRIP * i);
        if ((patches >> i & 1u) != 0u) putPatches(nextPatch++, uvec4(indices, packRegion(Region(ivec2(0), 0))));
        else putJobs(nextJob++, uvec4(indices, packRegion(Region(ivec2(0), WHOLE))));
        deferred &= deferred - 1u;
    } while (deferred != 0u);
}

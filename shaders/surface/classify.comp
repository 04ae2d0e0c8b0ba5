#version 450
// Voxelizes the small triangles at once, and leaves the others to later shaders
// (Rauwendaal, "Hybrid Computational Voxelization Using the Graphics Pipeline",
// section 3.3). One that fits a patch goes to Patches, and a larger one to Deferred.
#include "lib/compute.glsl"
#include "pose/layout.glsl"
#include "triangle.glsl"
#include "edge.glsl"
#include "deferred.glsl"
#include "small.glsl"
#include "append.glsl"
#include "merge.glsl"

INPUT(1, TriangleBatches, 4, uvec4)
INPUT(3, Triangles, 1, uint)
OUTPUT_LIST(4, Deferred)
OUTPUT_LIST(5, Patches)

TriangleBatch readBatch(uint index) {
    uvec4 words = readTriangleBatches(index);
    return TriangleBatch(words.x, words.y, words.z, words.w);
}

// Where the vertices of a batch's triangle are in Vertices. A mirrored instance has its
// winding reversed, so that its triangles still face outward.
uvec3 indicesOf(TriangleBatch batch, uint triangle) {
    uint at = 3u * (batch.first + triangle);
    uvec3 inMesh = uvec3(readTriangles(at), readTriangles(at + 1u), readTriangles(at + 2u));
    uvec3 indices = inMesh + batch.vertices;
    return batch.mirrored != 0u ? indices.xzy : indices;
}

// Appends triangles to Patches and to Deferred, with one atomic for each list. Bit n of
// `patches` or `toSplit` stands for the batch's triangle firstTriangle + STRIP * n.
void defer(TriangleBatch batch, uint firstTriangle, uint patches, uint toSplit) {
    uint nextPatch;
    if (patches != 0u) {
        nextPatch = reservePatches(bitCount(patches));
    }
    uint nextDeferred;
    if (toSplit != 0u) {
        nextDeferred = reserveDeferred(bitCount(toSplit));
    }
    uint deferred = patches | toSplit;
    if (deferred != 0u) {
        do {
            int n = findLSB(deferred);
            uvec3 indices = indicesOf(batch, firstTriangle + STRIP * n);
            bool isPatch = ((patches >> n) & 1u) != 0u;
            if (isPatch) {
                putPatches(nextPatch, uvec4(indices, packRegion(Region(ivec2(0), 0))));
                nextPatch++;
            } else {
                putDeferred(nextDeferred, uvec4(indices, packRegion(Region(ivec2(0), WHOLE))));
                nextDeferred++;
            }
            deferred &= deferred - 1u; // clears the lowest bit
        } while (deferred != 0u);
    }
}

// Appends all patches that a box may have, whichever its triangle's dominant axis is. The columns of a
// fill all run along z, where the box may reach far below the grid.
void listPatches(uvec3 indices, Box box) {
    ivec3 extent = box.last - alignToBrick(box.first);
    int side = (CENTRES ? max(extent.x, extent.y) : max3(extent)) / PATCH_SIZE + 1;
    uint place = reservePatches(side * side);
    for (ivec2 at = ivec2(0); at.y < side; place++) {
        putPatches(place, uvec4(indices, packRegion(Region(at, 0))));
        at = at.x + 1 < side ? at + ivec2(1, 0) : ivec2(0, at.y + 1);
    }
}

void main() {
    // A strip of threads shares a batch.
    uint strip = threadIndex() / STRIP;
    if (strip >= args.batches) {
        return;
    }
    TriangleBatch batch = readBatch(args.firstBatch + strip);
    Box sharedWindow = Box(args.first, args.last);
    ivec3 dims = args.dims;
    Share mine = shareOf(threadIndex() % STRIP, 0u, batch.count, ITEMS_PER_THREAD);
    if (mine.first >= mine.end) {
        return;
    }

    Held held = holdNothing();
    uint patches = 0u; // a bit for each of this thread's triangles
    uint toSplit = 0u;
    for (uint i = mine.first, bit = 1u; i < mine.end; i += STRIP, bit <<= 1) {
        uvec3 indices = indicesOf(batch, i);
        Triangle t = readTriangle(indices, dims);
        Box window = HAS(IN_WINDOWS) ? boxOf(windowOf(indices)) : sharedWindow;
        Box box = touchedBox(t);
        bool visible = !isEmpty(clip(box, window));
        bool small = HAS(SHORT_PATH) && isSmall(box);
        if (HAS(SHORT_PATH)) {
            // Every triangle is tested, without a branch. Only a small one's voxels are kept.
            uvec2 overlap = smallOverlap(t, box.first, window, dims);
            hold(held, mix(uvec2(0), overlap, bvec2(visible && small)), box, indices);
        }
        bool deferred = visible && !small;
        if (HAS(WHOLE_BOXES) && deferred) {
            listPatches(indices, clip(box, window));
        }
        bool fitsPatch = max3(box.last - alignToBrick(box.first)) < args.patchUpTo;
        patches |= deferred && fitsPatch ? bit : 0u;
        toSplit |= deferred && !fitsPatch ? bit : 0u;
    }
    // With owners, hold has appended everything already.
    if (HAS(SHORT_PATH) && !HAS(WITH_OWNERS)) {
        appendHeld(held, ALL_SLOTS, uvec3(0));
    }
    if (!HAS(WHOLE_BOXES)) {
        defer(batch, mine.first, patches, toSplit);
    }
}

// Reads the batches of posed triangles.
#include "pose/layout.glsl"

INPUT(1, TriangleBatches, 4, uvec4)
INPUT(2, Triangles, 1, uint)

TriangleBatch batchAt(uint index) {
    uvec4 words = readTriangleBatches(index);
    return TriangleBatch(words.x, words.y, words.z, words.w);
}

// Where a corner of one of a batch's triangles is in Vertices.
uint vertexOf(TriangleBatch batch, uint triangle, uint corner) {
    return batch.vertices + readTriangles(3u * (batch.first + triangle) + corner);
}

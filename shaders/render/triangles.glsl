// The posed triangles, for a vertex shader that Frame.DrawTriangles runs. The draw has an
// instance for each batch of triangles.
#include "pose/batches.glsl"

INPUT(3, Vertices, 4, ivec4) // a posed vertex on the lattice, then its instance

// The gl_Position of a vertex that is not to be drawn: it is always clipped.
const vec4 NOWHERE = vec4(0, 0, -1, 1);

struct Corner {
    bool exists;   // a batch may have fewer triangles than are drawn
    uint vertex;   // in Vertices
    uint instance; // of the scene
    vec3 point;    // in voxels
};

// Corners run counter-clockwise as seen from the front, also in a mirrored instance.
Corner ownCorner() {
    TriangleBatch batch = batchAt(uint(gl_InstanceIndex));
    uint triangle = uint(gl_VertexIndex) / 3u;
    uint corner = uint(gl_VertexIndex) % 3u;
    uint storedTriangle = min(triangle, batch.count - 1u);
    uint storedCorner = batch.mirrored != 0u ? 2u - corner : corner;
    uint vertex = vertexOf(batch, storedTriangle, storedCorner);
    ivec4 posed = readVertices(vertex);
    return Corner(triangle < batch.count, vertex, uint(posed.w), vec3(posed.xyz) / LATTICE);
}

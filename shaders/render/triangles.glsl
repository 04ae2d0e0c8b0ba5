// The posed triangles, for a vertex shader that Frame.DrawTriangles runs: an instance
// for each batch.
INPUT(1, TriangleBatches, 4, uvec4)
INPUT(2, Triangles, 1, uint)
INPUT(3, Vertices, 4, ivec4)

struct Corner {
    bool exists;   // a batch may have fewer triangles than are drawn
    uint vertex;   // in Vertices
    uint instance;
    vec3 point;    // in voxels
};

// Corners run counter-clockwise as seen from the front, also in a mirrored instance.
Corner ownCorner() {
    uvec4 batch = readTriangleBatches(uint(gl_InstanceIndex));
    uint triangle = uint(gl_VertexIndex) / 3u, corner = uint(gl_VertexIndex) % 3u;
    uint vertex = batch.z + readTriangles(3u * (batch.x + min(triangle, batch.y - 1u)) + (batch.w != 0u ? 2u - corner : corner));
    ivec4 posed = readVertices(vertex);
    return Corner(triangle < batch.y, vertex, uint(posed.w), vec3(posed.xyz) / LATTICE);
}

const vec4 NOWHERE = vec4(0, 0, -1, 1);

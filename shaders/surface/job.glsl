// A job is a triangle that is left for a later shader: the indices of its three
// vertices, and a region of it.
INPUT(0, Vertices, 4, ivec4)

struct Region {
    ivec2 at;  // in patches, from the tile of the triangle's first voxel
    int level;
};

const int WHOLE = 15; // the level of a triangle that is not yet split

uint packRegion(Region r) { return uint(r.at.x | r.at.y << 14 | r.level << 28); }
Region regionOf(uvec4 job) { return Region(ivec2(job.w, job.w >> 14) & 0x3fff, int(job.w >> 28)); }

Triangle readTriangle(uvec3 indices, ivec3 dims) {
    return keepInGrid(Triangle(readVertices(indices.x).xyz, readVertices(indices.y).xyz, readVertices(indices.z).xyz), dims);
}

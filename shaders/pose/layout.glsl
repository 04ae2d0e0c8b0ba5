// A batch is the part of one instance that one strip of threads works on.

struct VertexBatch {
    uint first;    // the first position, in Vectors
    uint count;
    uint posed;    // where the first snapped vertex goes, in Vertices
    uint instance; // in Placements
};

struct TriangleBatch {
    uint first;    // the first triangle, in Triangles
    uint count;
    uint vertices; // where the instance starts in Vertices
    uint mirrored; // not 0 if the instance's transform reverses the winding
};

// Positions or normals to morph and skin.
struct DeformBatch {
    uint source;     // the first vector to read, in Vectors
    uint count;
    uint target;     // where the first result goes, in Vectors
    uint isPosition; // 1 for positions, and 0 for normals, which joints do not translate
    uint vertex;     // the index of the first vertex in its mesh
    uint influences; // where the mesh starts in Influences
    uint each;       // how many influences a vertex has; 0 without a skin
    uint joints;     // where the joints start in Rig. Each is three rows of a matrix.
    uint morphs;     // where the morph targets start in Rig. Each is its first vector and its weight.
    uint morphCount;
    uint unused[2];
};
const uint DEFORM_BATCH_ITEMS = 3u; // the size of a DeformBatch, in items of four words

// The transform from a mesh to the lattice, with about 35 bits of precision:
// column c is coarse[c] + fine[c], and the translation is whole + fraction. The
// numbers in coarse have COARSE_BITS significant bits.
const int COARSE_BITS = 12;
struct Placement {
    vec4 coarse[3];
    vec4 fine[3];
    ivec4 whole;
    vec4 fraction;
};
const uint PLACEMENT_ITEMS = 8u; // the size of a Placement, in items of four words

struct PoseArgs {
    ivec3 dims; // the size of the grid, in voxels
    uint batches;
};

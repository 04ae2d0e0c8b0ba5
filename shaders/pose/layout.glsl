// A batch is one strip's share of one instance.
struct VertexBatch {
    uint first;    // in Vectors
    uint count;
    uint posed;    // where the first goes in Vertices
    uint instance;
};

struct TriangleBatch {
    uint first;    // in Triangles
    uint count;
    uint vertices; // where the instance starts in Vertices
    uint mirrored;
};

// Positions or normals to morph and skin.
struct DeformBatch {
    uint source;     // in Vectors
    uint count;
    uint target;     // in Vectors
    uint isPosition;
    uint vertex;     // the first, in its mesh
    uint influences; // where the mesh's start
    uint each;       // influences a vertex
    uint joints;     // in Rig: three rows for each
    uint morphs;     // in Rig: where a target's vectors are, and its weight
    uint morphCount;
    uint unused[2];
};
const uint DEFORM_BATCH_ITEMS = 3u;

// The transform from a mesh to the lattice, with about 35 bits of precision:
// column c is coarse[c] + fine[c], and the translation is whole + fraction.
const int COARSE_BITS = 12;
struct Placement {
    vec4 coarse[3];
    vec4 fine[3];
    ivec4 whole;
    vec4 fraction;
};
const uint PLACEMENT_ITEMS = 8u;

struct PoseArgs {
    ivec3 dims; // of the grid, in voxels
    uint batches;
};

// The grid is drawn in cells of this side, which every device has the layers for.
// They lie at its multiples, so that no tiling changes what the rasterizer sees.
const int CELL_SIZE = 128;

// One invocation of a geometry shader draws so many slices. A triangle that spans
// more becomes several runs.
const int SLICES_A_RUN = 4;

// The variants.
const uint CLIPS_FRAGMENTS = 1u; // and not triangles
const uint PAINTED = 2u;         // there are targets for albedo and normal
const uint CUTS_MASKS = 4u;

// After occupancy, the targets are the albedo, the positive part of the normal and
// its negative part. The maximum of signed components would lean towards (1, 1, 1).
const int PAINTED_TARGETS = 3;

struct SlicingArgs {
    ivec3 dims;   // of the grid
    int axis;     // of the sweep
    ivec3 corner; // of the cell
    int side;     // of the canvas, and its layers
    ivec3 first;  // the voxels of the cell to set, from first to last
    uint firstBatch;
    ivec3 last;
    uint batches;
};

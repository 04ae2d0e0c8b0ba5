// The grid is drawn in cubic cells of this side, as every device has that many layers.
// Cells lie at multiples of it, so that no tiling changes what the rasterizer sees.
const int CELL_SIZE = 128;

// The most slices that one invocation of a geometry shader draws. A triangle that spans
// more becomes several runs.
const int SLICES_PER_RUN = 4;

// The variants.
const uint CLIPS_FRAGMENTS = 1u; // fragments are clipped to their slice, and not triangles
const uint PAINTED = 2u;         // there are targets for albedo and normal
const uint CUTS_MASKS = 4u;      // alpha masks have holes

// After occupancy, the targets are the albedo, the positive part of the normal and
// its negative part. The maximum of signed components would lean towards (1, 1, 1).
const int PAINTED_TARGETS = 3;

struct SlicingArgs {
    ivec3 dims;   // of the grid
    int axis;     // of the sweep
    ivec3 corner; // of the cell
    int side;     // of the canvas in pixels, which is also its number of layers
    ivec3 first;  // the voxels of the cell to set, from first to last
    uint firstBatch;
    ivec3 last;
    uint batches;
};

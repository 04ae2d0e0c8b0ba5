// A column is a line of voxels along a triangle's dominant axis. A stamp is 4x4
// columns, and a patch is 4x4 stamps. A region of level L is 4^L x 4^L patches.
const int PATCH_SIZE = 16; // in columns

// The samplings, which say what a triangle sets.
const int SAMPLE_CONSERVATIVE = 0; // every voxel that it touches
const int SAMPLE_THIN = 1;         // a 6-separating set of voxels
const int SAMPLE_CENTRES = 2;      // for the fills: where lines along z through voxel centres cross it

// The variants.
const uint SHORT_PATH = 1u;  // classify.comp voxelizes small triangles itself
const uint WITH_OWNERS = 2u; // each fragment comes from one triangle, which Owners names
const uint IN_WINDOWS = 4u;  // each instance has a window of its own, in Windows
const uint WHOLE_BOXES = 8u; // classify.comp lists every patch of a triangle's box, so nothing is left to split
const uint LONG_CHAINS = 16u; // sheets.comp takes DEEP_SHEETS_A_TURN sheets in each turn of its loops

struct SurfaceArgs {
    ivec3 dims;      // the size of the grid, in voxels
    uint batches;    // how many batches of triangles to voxelize
    ivec3 first;     // the first voxel of the window; no voxel outside the window is set
    float cutoff;    // the projected area, in voxels, above which a triangle is rasterized
    ivec3 last;      // the last voxel of the window
    int canvasSize;  // the side of the render target, in pixels. A pixel is a stamp.
    ivec2 canvasAt;  // the canvas's first pixel, in stamps from the window's first
    int patchUpTo;   // a triangle within a cube of this side is one patch, and below the cutoff
    uint firstBatch; // in TriangleBatches
};

// lavapipe ends a thread's loops after 65,535 turns in all, and sheets.comp walks a chain twice.
const uint MOST_TURNS = 30000u;
const uint DEEP_SHEETS_A_TURN = 8u;
const uint MOST_IN_FIRST_COLUMN = 16383u; // what a run has bits for

// What sheets.comp may find of a stamp.
const uint NEEDS_LONG_CHAINS = 1u;
const uint TOO_DEEP_TO_FILL = 2u;

struct SheetArgs {
    uint first; // of the stamps
    uint count;
};

struct SheetState {
    uint taken;   // the sheets that have been copied
    uint tooDeep; // 0, NEEDS_LONG_CHAINS or TOO_DEEP_TO_FILL
};

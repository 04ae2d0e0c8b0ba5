// A tile is 4x4 columns of voxels along a triangle's dominant axis, and a patch is
// 4x4 tiles. A region of level L is 4^L x 4^L patches.
const int PATCH_SIZE = 16;

// The samplings. CENTRES is for the fills: where the columns along z through the
// voxels' centres cross a triangle.
const int SAMPLE_CONSERVATIVE = 0;
const int SAMPLE_THIN = 1;
const int SAMPLE_CENTRES = 2;

// The variants.
const uint SHORT_PATH = 1u;  // small triangles are voxelized at once
const uint WITH_OWNERS = 2u; // each fragment is of one triangle, which Owners names

struct SurfaceArgs {
    ivec3 dims;      // of the grid, in voxels
    uint batches;
    ivec3 first;     // the window of voxels to set, from first to last
    float cutoff;    // the projected area, in voxels, above which to rasterize
    ivec3 last;
    int canvasSize;
    ivec2 canvasAt;  // the canvas's first pixel, in tiles from the window's
    int patchUpTo;   // a triangle within a cube of this side is one patch, and below the cutoff
    uint firstBatch;
};

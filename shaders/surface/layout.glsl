// A tile is 4x4 columns of voxels along a triangle's dominant axis, and a patch is
// 4x4 tiles. A region of level L is 4^L x 4^L patches.
const int PATCH_SIZE = 16;

struct SurfaceArgs {
    ivec3 dims;      // of the grid, in voxels
    uint batches;
    ivec3 first;     // the window of voxels to set, from first to last
    float cutoff;    // the projected area, in voxels, above which to rasterize
    ivec3 last;
    int canvasSize;
    ivec2 canvasAt;  // the canvas's first pixel, in tiles from the window's
    int patchUpTo;   // a triangle within a cube of this side is one patch, and below the cutoff
};

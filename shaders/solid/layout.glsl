// The variants of wind_bricks.comp and wind_nodes.comp, which are the rule of a fill.
const uint BY_PARITY = 1u;    // an odd winding number is inside; otherwise any but 0
const uint KEEP_SURFACE = 2u; // the voxels of the surface stay set, even if their centres are outside
const uint ONLY_SURFACE = 4u; // of the voxels that are inside, keep those of the surface
const uint BY_WINDOWS = 8u;   // each block names a window in Windows, and only that part of it is filled
const uint NOTE_OUTSIDE = 16u; // what KEEP_SURFACE adds is counted for each brick, in Outside, and not in the state
const uint LONG_RUNS = 32u;   // a stamp may have 2^15 sheets or more

const uint OUTSIDE_STRIDE = 16u; // from one lane's count to the next, in SolidState.outside

// A block's label has the count of its regions in its lowest REGION_COUNT_BITS bits, and
// the index of the first region above them.
const int REGION_COUNT_BITS = 6;

struct SolidState {
    uint unsettled;    // a thread gave up on joining regions
    uint apart[15];    // padding, up to a cache line; the host saves `unsettled` in its first word
    uint outside[256]; // counts the surface voxels whose centre is outside, in every 16th word: one a lane
};

struct SolidArgs {
    ivec3 first; // the first voxel of the window
    int level;   // the level of the blocks to work on
    ivec3 last;  // the last voxel of the window
    int row;     // of each node's children, for wind_nodes.comp
};

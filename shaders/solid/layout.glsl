// What the rule of a fill does with the bricks.
const uint BY_PARITY = 1u;    // an odd winding number is inside; otherwise any but 0
const uint KEEP_SURFACE = 2u;
const uint ONLY_SURFACE = 4u; // of the voxels that are inside, keep those of the surface

const int MOST_CROSSINGS = 60000; // that one thread follows

// A block's label is the index of its first region, above so many bits for their count.
const int REGION_COUNT_BITS = 6;

struct SolidState {
    uint tooDeep;    // a thread gave up on its columns
    uint unsettled;  // a thread gave up on joining regions
    uint apart[14];
    uint outside[256]; // surface voxels whose centre is outside: every 16th is a lane's count
};

struct SolidArgs {
    ivec3 first; // the window
    int level;
    ivec3 last;
};

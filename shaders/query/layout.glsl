// What a query has found so far. One that is OPEN ran out of steps, and goes on
// where it stopped when its shader runs again.
const uint OPEN = 0u;
const uint MISSED = 1u;
const uint FOUND = 2u;

struct BoxQuery {
    ivec3 first;
    uint state;
    ivec3 last;
    int level;    // of the cube to look at next
    ivec3 cursor; // its first voxel in the box
};

struct RayQuery {
    vec3 origin;
    float t;
    vec3 direction;
    float end;
    ivec3 voxel;
    uint state;
    ivec3 normal;
};

// A prefix sum is a pyramid: each entry of a tier sums so many of the tier below.
const uint FAN_BITS = 7u;
const uint TIERS = 4u;

// The variants.
const uint BY_PREFIX_SUM = 1u;

struct QueryArgs {
    uvec4 tiers; // where each starts in Offsets
    ivec3 last;  // the grid's voxel
    uint count;  // of queries, of entries in the tier, or of voxels that there is room for
    int level;   // of the tree, or the tier
};

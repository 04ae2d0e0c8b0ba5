// What a query has found so far. One that is OPEN ran out of steps, and goes on
// where it stopped when its shader runs again.
const uint OPEN = 0u;
const uint MISSED = 1u;
const uint FOUND = 2u;

// Asks whether any voxel from first to last is set.
struct BoxQuery {
    ivec3 first;
    uint state;
    ivec3 last;
    int level;    // of the cube to look at next
    ivec3 cursor; // that cube's first voxel in the box
};

// Asks for the first set voxel on a ray, from t up to end.
struct RayQuery {
    vec3 origin;
    float t;      // how far the ray has got, or where it hits
    vec3 direction;
    float end;
    ivec3 voxel;  // that is hit
    uint state;
    ivec3 normal; // of the face through which the ray enters that voxel
};

// A prefix sum is a pyramid of tiers. Each entry of a tier sums a fan of 2^FAN_BITS
// entries in the tier below.
const uint FAN_BITS = 7u;
const uint TIERS = 4u;

// The variant of list.comp that finds its places in the prefix sum, and not by a counter.
const uint BY_PREFIX_SUM = 1u;

struct QueryArgs {
    uvec4 tiers; // where each starts in Offsets
    ivec3 last;  // the grid's last voxel
    uint count;  // of queries, of entries in the tier, or of voxels that there is room for
    int level;   // of the tree, or the tier
};

// The tree is a pool of two-word cells; lib/voxkiln.glsl describes it. An overlay
// has its own root, and copies of the base's nodes on the way to its own bricks.
const uint HEADER_CELL = 16u;
const uint BASE_ROOT = 24u;
const uint OVERLAY_ROOT = 40u;
const uint FIRST_CELL = 56u;

struct TreeHeader {
    uint root;
    uint depth;
    uint branchBits;
    uint solid;
    ivec3 dims;
    uint incomplete;
};

// The bits of TreeHeader.incomplete.
const uint BASE_INCOMPLETE = 1u;
const uint OVERLAY_INCOMPLETE = 2u;

struct TreeState {
    uvec4 command; // an indirect dispatch over the level
    uint first;    // the cells of the level that is being built
    uint end;
    uint taken;    // cells, whether or not they fitted
};

// The variants.
const uint OVERLAY = 1u;
const uint KEEP_EMPTY = 2u; // a fragment without voxels still gets a brick
const uint EXPAND_FULL = 4u;

struct TreeArgs {
    int level;
    uint branchBits;
    uint slotBits; // the directory has 2^slotBits entries
    uint start;    // the cells to take from
    uint room;
};

// The tree is a pool of two-word cells; lib/voxkiln.glsl describes it. An overlay
// has its own root, and copies of the base's nodes on the way to its own bricks.

// The addresses of the header, of the two roots, and of the first cell to allocate.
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
    uint first;    // the first cell of the level that is being built
    uint end;      // the cell after its last
    uint taken;    // the cells asked for so far, whether or not they fitted
};

// The variants.
const uint OVERLAY = 1u;     // build the overlay, on top of the base
const uint KEEP_EMPTY = 2u;  // a fragment without voxels still gets a brick
const uint EXPAND_FULL = 4u; // walk.comp lists full children too, and their parts

struct TreeArgs {
    int level;
    uint branchBits; // a node has 2^branchBits children along each axis
    uint slotBits;   // the directory has 2^slotBits entries
    uint start;      // the first cell that this build may allocate
    uint capacity;       // how many cells it may allocate
};

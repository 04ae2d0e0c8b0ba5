// The tree is a pool of two-word cells; lib/voxkiln.glsl describes it.
const uint HEADER_CELL = 16u; // the cells before it are an empty node
const uint FIRST_CELL = 24u;

struct TreeState {
    uvec4 command;  // an indirect dispatch over the level
    uint first;     // the cells of the level that is being built
    uint end;
    uint top;       // the cells that are taken, whether or not they fitted
    uint capacity;
};

struct TreeArgs {
    uint root;
    uint depth; // the levels of nodes above the bricks
    uint level; // counted from the root
    uint slotBits; // the directory has 2^slotBits entries
};

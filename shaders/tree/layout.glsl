// The tree is a pool of two-word cells; lib/voxkiln.glsl describes it. An overlay
// has its own root, and copies of the base's nodes on the way to its own bricks. An edit
// borrows that root for its new subtrees, until they are grafted into the base.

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
const uint WITHIN_WINDOWS = 8u; // walk.comp lists only the children that meet their parent's window
const uint FINDS_SHARED = 16u;  // bricks.comp fills Shared and FragmentBricks
const uint DENSE = 32u; // the directory is an array, and not a hash table

struct TreeArgs {
    ivec3 cellBits; // a cell above the bricks has 2^cellBits of them along each axis
    int cellsAlongX; // in a dense directory
    ivec3 firstCell; // of a dense directory
    int cellsAlongY;
    int level;
    uint branchBits; // a node has 2^branchBits children along each axis
    uint slotBits;   // a hash table has 2^slotBits slots
    uint start;      // the first cell that this build may allocate
    uint capacity;       // how many cells it may allocate
};

// One cell of a node that an edit replaces. Each of its 32 children is kept, unless a mask says otherwise.
struct Graft {
    ivec3 corner;     // of the node
    uint word;        // which of the node's cells this is
    uint replaced;    // the children that lie wholly in a window, and come from the edit's tree
    uint grafted;     // the children that lie partly in one, and have been made by grafts of their own
    uint firstResult; // the address of the first of those; the others follow it
    uint result;      // the address at which the node is made
    uint children;    // the address of room for the cell's children
    uint unused[3];
};
const uint GRAFT_ITEMS = 3u; // the size of a Graft, in items of four words

struct GraftArgs {
    ivec3 scroll; // add it to a voxel to find where that was in the base
    int level;    // of the nodes
    uint first;   // in Grafts
    uint count;
    uint start;   // the address that the first entry of Origins is for
};

struct CarryArgs {
    uint start; // the first address to fill
    uint cells; // how many addresses
    uint words; // of the table's entry for one address
};

struct SeedArgs {
    uint windows;
};

// What all passes share with the host. Every layout.glsl is translated to Go.

// Vertices are snapped to a lattice of this many units a voxel.
const int LATTICE_BITS = 8;
const int LATTICE = 1 << LATTICE_BITS;

// How far a snapped vertex may lie outside the grid, in lattice units. With a
// grid of 65,536 voxels, differences of coordinates stay below 2^25.
const int GUARD = 1 << 22;

// The ids of the specialization constants.
#define ID_GROUP_SIZE 0
#define ID_FETCH_TEXELS 1
#define ID_ITEMS_PER_THREAD 2
#define ID_SAMPLING 3
#define ID_VARIANT 4
#define ID_COUNT 5

// A dispatch is this many workgroups wide before it starts another row.
const uint GROUPS_PER_ROW = 32768u;

// A strip is STRIP threads that take turns at consecutive items. A thread keeps a bit for
// each of its items in one word, so it takes no more than MOST_ITEMS_PER_THREAD.
const uint STRIP = 8u;
const uint MOST_ITEMS_PER_THREAD = 32u;

// A list holds items of four words. It is cut into lanes, each with its own
// counter, because threads that share one counter spend their time waiting for it.
// Appends past a lane's capacity land in one spare item after its last.
const uint LANES = 16u;

struct Lane {
    uint count;     // the appends so far, whether or not they fitted
    uint first;     // once the list is sealed: the first item to read, from the start of the list
    uint end;       // and the item after the last
    uint apart[13]; // padding, so that each counter has a cache line to itself
};
const uint LANE_ITEMS = 4u; // the size of a Lane, in items

struct ListTally {
    uvec4 command; // an indirect dispatch or draw over the items
    uint count;    // the appends to all lanes, once the list is sealed
    uint needed;   // the capacity of a lane that would have held every count so far
};
const uint LIST_HEADER_ITEMS = LANES * LANE_ITEMS + 2u; // the lanes, then the tally

// One of the windows of an edit: a box of voxels that is voxelized again.
struct Window {
    ivec3 first;
    uint firstStamp; // where its stamps of 4x4 columns start, in a table of those of all windows
    ivec3 last;
    uint unused;
};

struct SealArgs {
    uint itemsPerGroup; // the items of one workgroup; 0 asks for a draw of one triangle an item
    uint chunk;         // the share of each lane that is to be read, from 0
    uint chunks;        // how many equal shares there are
};

struct FlagArgs {
    uint counts; // how many entries of Counts to check
    uint word;   // the index of the word to change, in Flags
    uint set;    // the bits to set if a count is too large
    uint clear;  // the bits to clear first
};

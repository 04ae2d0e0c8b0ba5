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
#define ID_ITEMS_A_THREAD 2
#define ID_SAMPLING 3
#define ID_VARIANT 4
#define ID_COUNT 5

// A dispatch is this many workgroups wide before it starts another row.
const uint GROUPS_A_ROW = 32768u;

// So many threads take turns at consecutive items, for at most so many each.
const uint STRIP = 8u;
const uint MOST_ITEMS_A_THREAD = 32u;

// A list holds items of four words. It is cut into lanes, each with its own
// counter, because threads that share one counter spend their time waiting for it.
// Appends past a lane's capacity land in one spare item after its last.
const uint LANES = 16u;

struct Lane {
    uint count; // of appends, whether or not they fitted
    uint first; // its items, counted from the start of the list, once it is sealed
    uint end;
    uint apart[13]; // a cache line for each counter
};
const uint LANE_ITEMS = 4u;

struct ListTally {
    uvec4 command; // an indirect dispatch or draw over the items
    uint count;    // of items, once the list is sealed
    uint needed;   // the capacity of a lane that would have held every count so far
};
const uint LIST_HEADER_ITEMS = LANES * LANE_ITEMS + 2u; // the lanes, then the tally

struct SealArgs {
    uint itemsAGroup; // 0 asks for a draw of one triangle an item
};

struct FlagArgs {
    uint counts; // how many to check
    uint word;   // in Flags
    uint set;    // the bits to set if a count is too large
    uint clear;  // the bits to clear first
};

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
#define ID_THIN 2
#define ID_BRANCH_BITS 3
#define ID_VARIANT 4
#define ID_COUNT 5

// A dispatch is this many workgroups wide before it starts another row.
const uint GROUPS_A_ROW = 32768u;

// A list is this header and then its items, of four words each, none all zero.
// Appends past the capacity land in one spare item after the last.
struct ListHeader {
    uint count;    // of appends, whether or not they fitted
    uint capacity;
    uint readable; // items, once the list is sealed
    uint needed;   // the capacity that would have held every count so far
    uvec4 command; // an indirect dispatch or draw over the items
};
const uint LIST_HEADER_ITEMS = 2u;

struct SealArgs {
    uint itemsAGroup; // 0 asks for a draw of one triangle an item
};

// The start of every shader that answers a query.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { QueryArgs args; };

// The word of Offsets that ends up with the number of all voxels.
const uint TOTAL_WORD = 0u;

// The set voxels of an item in the list of bricks, without those beyond the grid.
uvec2 voxelsOf(uvec4 block) {
    bool full = addressOf(block) == FULL;
    // lavapipe reads even for a full brick, so the address must be in the pool.
    uvec2 voxels = full ? uvec2(~0u) : readPool(full ? 0u : addressOf(block));
    uvec2 inGrid = maskOfRange(ivec3(0), args.last - cornerOf(block));
    return voxels & inGrid;
}

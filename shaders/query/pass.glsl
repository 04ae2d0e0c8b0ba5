// The start of every shader that answers a query.
#include "lib/compute.glsl"
#include "lib/tree.glsl"
#include "layout.glsl"

layout(push_constant) uniform Push { QueryArgs args; };

// The voxels of an item in the list of bricks that are in the grid.
uvec2 voxelsOf(uvec4 block) {
    bool full = addressOf(block) == FULL;
    return (full ? uvec2(~0u) : readPool(full ? 0u : addressOf(block))) & maskOfRange(ivec3(0), args.last - cornerOf(block));
}

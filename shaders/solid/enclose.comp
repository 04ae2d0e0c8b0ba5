#version 450
// Sets the regions that the outside does not reach.
#include "pass.glsl"
#include "regions.glsl"

INPUT_LIST(0, Regions)
layout(binding = 2) buffer PoolOut { uint words[]; };

void main() {
    MY_ITEM(Regions, index);
    int budget = BUDGET;
    uint root = rootOf(index, budget);
    if (budget == 0) {
        state.unsettled = 1u;
    }
    if (root == OUTSIDE) {
        return;
    }

    uvec4 region = readRegions(index);
    int level = regionLevel(region);
    VoxkilnCube block = voxkilnFind(voxkilnOpen(0u), regionCorner(region), level);
    uint fullCell = fullCellOf(block.address, level);
    atomicOr(words[2u * fullCell], maskOf(region).x);
    atomicOr(words[2u * fullCell + 1u], maskOf(region).y);
}

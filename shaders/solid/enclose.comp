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
    if (budget == 0) state.unsettled = 1u;
    if (root == OUTSIDE) return;

    uvec4 region = readRegions(index);
    int level = regionLevel(region);
    uint cell = fullCellOf(voxkilnFind(voxkilnOpen(0u), regionCorner(region), level).address, level);
    atomicOr(words[2u * cell], maskOf(region).x);
    atomicOr(words[2u * cell + 1u], maskOf(region).y);
}

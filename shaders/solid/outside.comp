#version 450
// Adds up what wind_bricks.comp has noted for each brick: the voxels whose centres are outside.
#include "pass.glsl"

INPUT_LIST(0, Blocks)
INPUT(4, Outside, 1, uint)

void main() {
    MY_ITEM(Blocks, index);
    atomicAdd(state.outside[OUTSIDE_STRIDE * ownLane()], readOutside(addressOf(readBlocks(index))));
}

#version 450
// Lists the voxels of some bricks with their rows, for lighting them again.
#include "pass.glsl"

INPUT_LIST(0, Blocks)
OUTPUT_LIST(2, Relit)
INPUT(3, Links, 1, uint)

void main() {
    MY_ITEM(Blocks, index);
    uvec4 block = readBlocks(index);
    uvec2 voxels = readPool(addressOf(block));
    uint row = readLinks(addressOf(block));
    uint place = reserveRelit(countOf(voxels));
    while (!isEmpty(voxels)) {
        putRelit(place, makeFragment(cornerOf(block) + offsetOf(firstOf(voxels)), uvec2(row, 0u)));
        place++;
        row++;
        voxels = withoutFirst(voxels);
    }
}

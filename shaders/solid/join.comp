#version 450
// Joins each region with those across its block's faces. Across a face there is a block
// of the same size, an empty child of a larger one, or the outside.
#include "pass.glsl"
#include "regions.glsl"

INPUT_LIST(0, Regions)
INPUT(4, Labels, 1, uint)

const uint OUTSIDE_LABEL = (OUTSIDE << REGION_COUNT_BITS) | 1u; // the one region OUTSIDE
const uint NO_REGIONS = 0u;

// Puts regions a and b in one tree. The greater root goes under the lesser, so there are
// no cycles.
void join(uint a, uint b, inout int budget) {
    while (a != b && budget > 0) {
        budget--;
        uint rootA = rootOf(a, budget);
        uint rootB = rootOf(b, budget);
        uint greater = max(rootA, rootB);
        uint lesser = min(rootA, rootB);
        uint oldParent = lesser;
        if (rootA != rootB) {
            oldParent = atomicCompSwap(parents[greater], greater, lesser);
        }
        // If another thread gave the greater root a parent first, that one is still to be joined.
        bool swapped = oldParent == greater;
        a = swapped ? lesser : oldParent;
        b = lesser;
    }
}

// The faces of a block are 0 to 5: -x, -y, -z, +x, +y and +z.
bool isLowerFace(int face) { return face < 3; }

// The children of the block across a face that touch some children of this block.
uvec2 acrossFace(uvec2 children, int face) {
    return face == 0 ? (children & FIRST_X) << 3
         : face == 1 ? (children & FIRST_Y) << 12
         : face == 2 ? uvec2(0u, children.x << 16)
         : face == 3 ? (children >> 3) & FIRST_X
         : face == 4 ? (children >> 12) & FIRST_Y
                     : uvec2(children.y >> 16, 0u);
}

// From the corner of a block of `level` to that of its neighbour across a face, in voxels.
ivec3 stepAcross(int face, int level) {
    ivec3 axis = ivec3(equal(ivec3(face % 3), ivec3(0, 1, 2)));
    int children = isLowerFace(face) ? -4 : 4;
    int childSide = 1 << (2 * level);
    return axis * children * childSide;
}

void main() {
    MY_ITEM(Regions, index);
    VoxkilnTree tree = voxkilnOpen(0u);
    uvec4 region = readRegions(index);
    int level = regionLevel(region);
    int budget = BUDGET;
    for (int face = 0; face < 6; face++) {
        uvec2 touching = acrossFace(maskOf(region), face);
        if (isEmpty(touching)) {
            continue;
        }
        ivec3 beside = regionCorner(region) + stepAcross(face, level);
        bool outside = !voxkilnInGrid(tree, beside);
        VoxkilnCube neighbour = voxkilnFind(tree, beside, outside ? tree.depth : level);
        if (!neighbour.stored) {
            // It is one child of a larger block, and neighbour.address is that block's.
            touching = only(int(voxkilnChildIndex(tree, neighbour.level + 1, beside)));
        }

        // Between blocks of one size, the lower one does the work.
        bool leftToNeighbour = neighbour.stored && isLowerFace(face);
        uint label = outside         ? OUTSIDE_LABEL
                   : leftToNeighbour ? NO_REGIONS
                                     : readLabels(neighbour.address);
        for (uint i = 0u; i < regionCountOf(label); i++) {
            uint other = firstRegionOf(label) + i;
            bool touches = outside || !isEmpty(maskOf(readRegions(other)) & touching);
            if (touches) {
                join(index, other, budget);
            }
        }
    }
    if (budget == 0) {
        state.unsettled = 1u;
    }
}

#version 450
// Picks the piece that is over the centre of each shared voxel, or else nearest to it.
#include "pieces.glsl"
#include "foot.glsl"
#include "crisp.glsl"

layout(binding = 4) buffer Sums { uint sums[]; };

void main() {
    MY_ITEM(Pieces, index);
    Batch batch = batchOf(index);
    if (isEmpty(batch.remaining)) {
        return;
    }

    SourceTriangle triangle = sourceOf(batch.fragment);
    Footing footing = footingOf(triangle.facet);
    BaseColour base = crispColourOf(triangle);
    do {
        ivec3 voxel;
        uint slot;
        bool isInRound = takeVoxel(batch, voxel, slot);
        vec3 centre = centreOf(voxel, triangle.facet);
        vec3 weights = footOf(footing, centre);
        vec3 foot = pointAt(triangle.facet, weights) - centre;
        bool isVisible = true;
        if (HAS(WITH_CLEAR)) {
            isVisible = isVisibleAt(base, triangle.header, weights);
        }
        if (isInRound) {
            atomicMax(sums[wordOfSlot(slot, FIRST_PLANE)], packPlane(planeOf(triangle.facet.normal, foot), isVisible));
        }
    } while (!isEmpty(batch.remaining));
}

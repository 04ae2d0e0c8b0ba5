#version 450
// Picks the main piece of each shared voxel.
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
            isVisible = !isBlended(triangle.header) || crispAlbedoAt(base, weights).a >= 0.5;
        }
        if (isInRound) {
            atomicMax(sums[wordOfSlot(slot, MAIN_PLANE)], packPlane(planeOf(triangle.facet.normal, foot), isVisible));
        }
    } while (!isEmpty(batch.remaining));
}

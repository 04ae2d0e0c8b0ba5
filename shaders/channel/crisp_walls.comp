#version 450
// Finds the pieces that stand across the plane which crisp_main.comp has picked. If they go on at both
// of its sides, they are a wall, and the picked piece ends there, as a floor within a house does.
#include "pieces.glsl"
#include "foot.glsl"
#include "crisp.glsl"

layout(binding = 4) buffer Sums { uint sums[]; };

const float ACROSS = 0.9;       // the greatest cosine between a wall and the plane
const float PROBE = 0.75;       // how far along a wall its ends are looked for
const float LEAST_REACH = 0.25; // by which it must go on beyond the plane

// How far in front of a plane the triangle's point nearest to `target` lies.
float heightOver(Plane plane, Facet facet, Footing footing, vec3 centre, vec3 target) {
    vec3 point = pointAt(facet, footOf(footing, centre + target)) - centre;
    return dot(plane.normal, point) - plane.height;
}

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
        Plane picked = unpackPlane(chosenWord(isInRound ? slot : 0u, FIRST_PLANE));

        vec3 centre = centreOf(voxel, triangle.facet);
        vec3 weights = footOf(footing, centre);
        Plane own = planeOf(triangle.facet.normal, pointAt(triangle.facet, weights) - centre);
        bool isAcross = isInRound && footing.hasArea && abs(dot(own.normal, picked.normal)) < ACROSS;
        if (HAS(WITH_CLEAR)) {
            isAcross = isAcross && isVisibleAt(base, triangle.header, weights);
        }

        float inFront = heightOver(picked, triangle.facet, footing, centre, (picked.height + PROBE) * picked.normal);
        float behind = heightOver(picked, triangle.facet, footing, centre, (picked.height - PROBE) * picked.normal);
        uint word = packPlane(own, true);
        if (isAcross && inFront > LEAST_REACH) {
            atomicMax(sums[wordOfSlot(slot, FRONT_WALL)], word);
        }
        if (isAcross && behind < -LEAST_REACH) {
            atomicMax(sums[wordOfSlot(slot, BACK_WALL)], word);
        }
    } while (!isEmpty(batch.remaining));
}

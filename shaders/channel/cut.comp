#version 450
// Clears the voxels of fragments where their material's alpha is below its cutoff.
#include "pass.glsl"
#include "owner.glsl"

INPUT_LIST(0, Fragments)
layout(binding = 2) writeonly buffer FragmentsOut { uvec4 fragments[]; };

void main() {
    MY_ITEM(Fragments, index);
    uvec4 fragment = readFragments(index);
    Owner owner = ownerOf(index);
    Paint paint = paintOf(owner);
    float cutoff = floatsOf(owner, 3u).w;

    uvec2 kept = maskOf(fragment);
    for (uvec2 left = (owner.shifts.z & ALPHA_MASK) != 0u ? kept : uvec2(0); !isEmpty(left); left = withoutFirst(left)) {
        Piece piece = pieceOf(owner.facet, 4 * brickOf(fragment) + offsetOf(firstOf(left)));
        if (albedoAt(paint, piece.weights).a < cutoff) kept &= ~only(firstOf(left));
    }
    if (kept != maskOf(fragment)) fragments[index] = makeFragment(brickOf(fragment), kept);
}

#version 450
// Cuts the holes of alpha masks: it clears each voxel of a fragment in which the
// triangle's alpha is below its material's cutoff.
#include "pass.glsl"
#include "source.glsl"

INPUT_LIST(0, Fragments)
layout(binding = 2) writeonly buffer FragmentsOut { uvec4 fragments[]; };

void main() {
    MY_ITEM(Fragments, index);
    uvec4 fragment = readFragments(index);
    SourceTriangle triangle = sourceOf(index);
    BaseColour base = baseColourOf(triangle);
    float cutoff = alphaCutoffOf(triangle.material);

    uvec2 kept = maskOf(fragment);
    uvec2 toTest = isMasked(triangle.header) ? kept : uvec2(0);
    for (; !isEmpty(toTest); toTest = withoutFirst(toTest)) {
        int bit = firstOf(toTest);
        Piece piece = pieceOf(triangle.facet, 4 * brickOf(fragment) + offsetOf(bit));
        if (albedoAt(base, piece.weights).a < cutoff) {
            kept &= ~only(bit);
        }
    }
    if (kept != maskOf(fragment)) {
        fragments[index] = makeFragment(brickOf(fragment), kept);
    }
}

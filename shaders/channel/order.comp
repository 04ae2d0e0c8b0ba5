#version 450
// Sorts each run of fragments by their numbers of voxels, so that threads which work
// in step have about as much to do.
#include "pass.glsl"

INPUT_LIST(0, Fragments)
layout(binding = 2) writeonly buffer Order { uint order[]; };

const int KEY_BITS = 5;

void main() {
    uvec2 span = spanOfFragments(gl_WorkGroupID.y);
    uint first = span.x + gl_GlobalInvocationID.x * SORTED_RUN, end = min(first + SORTED_RUN, span.y);

    // For each bit of the key, the fragments of the run that have it.
    uvec2 planes[KEY_BITS] = uvec2[](uvec2(0), uvec2(0), uvec2(0), uvec2(0), uvec2(0)), left = uvec2(0);
    for (uint i = first; i < end; i++) {
        int key = min(countOf(maskOf(readFragments(i))), (1 << KEY_BITS) - 1);
        left |= only(int(i - first));
        [[unroll]] for (int bit = 0; bit < KEY_BITS; bit++) planes[bit] |= only(int(i - first)) & uint(-(key >> bit & 1));
    }
    for (uint i = first; i < end; i++) {
        uvec2 least = left;
        [[unroll]] for (int bit = KEY_BITS - 1; bit >= 0; bit--) least &= mix(~planes[bit], uvec2(~0u), bvec2(isEmpty(least & ~planes[bit])));
        order[i] = first + firstOf(least);
        left &= ~only(firstOf(least));
    }
}

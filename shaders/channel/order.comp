#version 450
// Sorts each run of SORTED_RUN fragments by their numbers of voxels, so that the threads
// of gather.comp that work in step have about as much to do.
//
// It is a selection sort on bit planes. A set of the run's fragments is a 64-bit mask.
#include "pass.glsl"

INPUT_LIST(0, Fragments)
layout(binding = 2) writeonly buffer Order { uint order[]; };

const int KEY_BITS = 5;
const int LARGEST_KEY = (1 << KEY_BITS) - 1;

void main() {
    uvec2 span = spanOfFragments(gl_WorkGroupID.y);
    uint first = span.x + gl_GlobalInvocationID.x * SORTED_RUN;
    uint end = min(first + SORTED_RUN, span.y);

    // For each bit of the key, the fragments that have it.
    uvec2 planes[KEY_BITS] = uvec2[](uvec2(0), uvec2(0), uvec2(0), uvec2(0), uvec2(0));
    uvec2 unsorted = uvec2(0);
    for (uint i = first; i < end; i++) {
        int key = min(countOf(maskOf(readFragments(i))), LARGEST_KEY);
        uvec2 fragment = only(int(i - first));
        unsorted |= fragment;
        [[unroll]] for (int bit = 0; bit < KEY_BITS; bit++) {
            uint allOnesIfSet = uint(-((key >> bit) & 1));
            planes[bit] |= fragment & allOnesIfSet;
        }
    }

    for (uint i = first; i < end; i++) {
        // From the highest bit down, drop the candidates that have it, unless all of them do.
        uvec2 smallest = unsorted;
        [[unroll]] for (int bit = KEY_BITS - 1; bit >= 0; bit--) {
            bool allHaveBit = isEmpty(smallest & ~planes[bit]);
            smallest &= mix(~planes[bit], uvec2(~0u), bvec2(allHaveBit));
        }
        int next = firstOf(smallest);
        order[i] = first + next;
        unsorted &= ~only(next);
    }
}

#version 450
// Lists the pieces of each fragment: those that are alone in their voxels or, with args.ofShared,
// those that are not. Each run of SORTED_RUN fragments is sorted by its numbers of pieces, so
// that the threads which later work in step have about as much to do.
//
// It is a selection sort on bit planes. A set of the run's fragments is a 64-bit mask.
#include "pass.glsl"

INPUT_LIST(0, Fragments)
OUTPUT_LIST(2, Pieces)
INPUT(3, Shared, 2, uvec2)
INPUT(4, FragmentBricks, 1, uint)

const int KEY_BITS = 5;
const int LARGEST_KEY = (1 << KEY_BITS) - 1;

// The item of Pieces for a fragment: see pieces.glsl. It may have no voxels.
uvec4 itemOf(uint fragment) {
    uint brick = readFragmentBricks(fragment);
    uvec2 wanted = args.ofShared != 0u ? readShared(brick) : ~readShared(brick);
    uvec2 voxels = maskOf(readFragments(fragment)) & wanted;
    return uvec4(fragment, brick, mix(voxels, uvec2(0), bvec2(brick == 0u)));
}

void main() {
    uvec2 span = spanOfFragments(gl_WorkGroupID.y);
    uint first = span.x + gl_GlobalInvocationID.x * SORTED_RUN;
    uint end = min(first + SORTED_RUN, span.y);

    // Every other run is in descending order, so that neighbours are alike where two runs meet.
    int descends = LARGEST_KEY * int(gl_GlobalInvocationID.x & 1u);

    // For each bit of the key, the fragments that have it.
    uvec2 planes[KEY_BITS] = uvec2[](uvec2(0), uvec2(0), uvec2(0), uvec2(0), uvec2(0));
    uvec2 unsorted = uvec2(0);
    for (uint i = first; i < end; i++) {
        int pieces = countOf(maskOf(itemOf(i)));
        int key = min(pieces, LARGEST_KEY) ^ descends;
        uvec2 fragment = only(int(i - first));
        unsorted |= mix(fragment, uvec2(0), bvec2(pieces == 0));
        [[unroll]] for (int bit = 0; bit < KEY_BITS; bit++) {
            uint allOnesIfSet = uint(-((key >> bit) & 1));
            planes[bit] |= fragment & allOnesIfSet;
        }
    }
    if (isEmpty(unsorted)) {
        return;
    }

    uint place = reservePieces(countOf(unsorted));
    do {
        // From the highest bit down, drop the candidates that have it, unless all of them do.
        uvec2 smallest = unsorted;
        [[unroll]] for (int bit = KEY_BITS - 1; bit >= 0; bit--) {
            bool allHaveBit = isEmpty(smallest & ~planes[bit]);
            smallest &= mix(~planes[bit], uvec2(~0u), bvec2(allHaveBit));
        }
        int next = firstOf(smallest);
        putPieces(place, itemOf(first + next));
        place++;
        unsorted &= ~only(next);
    } while (!isEmpty(unsorted));
}

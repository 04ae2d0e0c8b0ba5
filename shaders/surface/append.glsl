// The list of fragments, and beside it the triangle that each came from.
OUTPUT_LIST(2, Fragments)
layout(binding = 6) writeonly buffer Owners { uvec4 owners[]; };

// Fills a place that reserveFragments gave. `owner` is the indices of the triangle's vertices.
void putFragment(uint place, uvec4 fragment, uvec3 owner) {
    putFragments(place, fragment);
    if (HAS(WITH_OWNERS)) {
        owners[indexInFragments(place)] = uvec4(owner, 0u);
    }
}

OUTPUT_LIST(2, Fragments)
layout(binding = 6) writeonly buffer Owners { uvec4 owners[]; };

// The owner is the indices of the triangle's vertices.
void putFragment(uint place, uvec4 fragment, uvec3 owner) {
    putFragments(place, fragment);
    if (HAS(WITH_OWNERS)) owners[indexInFragments(place)] = uvec4(owner, 0u);
}

// Positions, normals and what morph targets add to them: three floats each.
INPUT(2, Vectors, 1, uint)

vec3 vectorAt(uint index) {
    return uintBitsToFloat(uvec3(readVectors(3u * index), readVectors(3u * index + 1u), readVectors(3u * index + 2u)));
}

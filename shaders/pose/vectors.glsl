// Positions, normals and what morph targets add to them: three floats each.
INPUT(2, Vectors, 1, uint)

vec3 vectorAt(uint index) {
    uint at = 3u * index;
    return uintBitsToFloat(uvec3(readVectors(at), readVectors(at + 1u), readVectors(at + 2u)));
}

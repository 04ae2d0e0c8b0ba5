// The octahedral encoding of a direction, with 10 bits for each of two coordinates.
// That leaves the top of a word for a key, by which atomicMax picks one direction.
const int DIRECTION_BITS = 20;

uint packDirection(vec3 direction) {
    vec3 onOctahedron = direction / max(abs(direction.x) + abs(direction.y) + abs(direction.z), 1e-30);

    // The lower half is folded out into the corners of the square.
    vec2 quadrant = mix(vec2(-1), vec2(1), greaterThanEqual(onOctahedron.xy, vec2(0)));
    vec2 inSquare = onOctahedron.z < 0.0 ? (1.0 - abs(onOctahedron.yx)) * quadrant : onOctahedron.xy;

    uvec2 rounded = uvec2(inSquare * 511.0 + 511.5); // from 0 to 1022
    return rounded.x | (rounded.y << 10);
}

// It ignores the bits above DIRECTION_BITS. The result is not of unit length.
vec3 unpackDirection(uint bits) {
    uvec2 rounded = uvec2(bits, bits >> 10) & 1023u;
    vec2 inSquare = (vec2(rounded) - 511.0) / 511.0;
    float z = 1.0 - abs(inSquare.x) - abs(inSquare.y);
    return vec3(inSquare - sign(inSquare) * max(-z, 0.0), z);
}

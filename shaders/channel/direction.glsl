// The octahedral encoding of a direction, with some bits for each of two coordinates.
// That leaves the top of a word for a key, by which atomicMax picks one direction.
const int DIRECTION_BITS = 20; // of both coordinates, unless the caller gives the bits of each

uint packDirection(vec3 direction, int bits) {
    vec3 onOctahedron = direction / max(abs(direction.x) + abs(direction.y) + abs(direction.z), 1e-30);

    // The lower half is folded out into the corners of the square.
    vec2 quadrant = mix(vec2(-1), vec2(1), greaterThanEqual(onOctahedron.xy, vec2(0)));
    vec2 inSquare = onOctahedron.z < 0.0 ? (1.0 - abs(onOctahedron.yx)) * quadrant : onOctahedron.xy;

    float middle = float((1 << (bits - 1)) - 1);
    uvec2 rounded = uvec2(roundToInt(inSquare * middle + middle)); // from 0 to twice the middle
    return rounded.x | (rounded.y << bits);
}

// It ignores the bits above the direction's. The result is not of unit length.
vec3 unpackDirection(uint word, int bits) {
    float middle = float((1 << (bits - 1)) - 1);
    uvec2 rounded = uvec2(word, word >> bits) & ((1u << bits) - 1u);
    vec2 inSquare = (vec2(rounded) - middle) / middle;
    float z = 1.0 - abs(inSquare.x) - abs(inSquare.y);
    return vec3(inSquare - sign(inSquare) * max(-z, 0.0), z);
}

uint packDirection(vec3 direction) { return packDirection(direction, DIRECTION_BITS / 2); }
vec3 unpackDirection(uint word) { return unpackDirection(word, DIRECTION_BITS / 2); }

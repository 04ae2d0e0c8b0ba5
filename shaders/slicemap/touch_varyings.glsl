// A whole triangle, for each pixel that it may touch. The shader defines VARYING as `in` or `out`.
layout(location = 0) flat VARYING vec4 corners[3]; // as throughLens gives them
layout(location = 3) flat VARYING uvec4 idsAndTag; // a hash of each corner's position, then the instance's tag

// Half the side of a pixel, with room for the snapping of vertices.
const float HALF_PIXEL = 0.75;

// A hash of a word.
uint scramble(uint x) {
    x = (x ^ (x >> 16)) * 0x9e3779b1u;
    x = (x ^ (x >> 13)) * 0x85ebca77u;
    return x ^ (x >> 16);
}

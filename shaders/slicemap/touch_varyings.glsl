// A whole triangle, for each pixel that it may touch.
layout(location = 0) flat VARYING vec4 corners[3]; // as throughLens gives them
layout(location = 3) flat VARYING uvec4 names;     // a hash of each corner's place, and the tag

// Half the side of a pixel, with room for the snapping of vertices.
const float HALF_PIXEL = 0.75;

uint scramble(uint x) {
    x = (x ^ x >> 16) * 0x9e3779b1u;
    x = (x ^ x >> 13) * 0x85ebca77u;
    return x ^ x >> 16;
}

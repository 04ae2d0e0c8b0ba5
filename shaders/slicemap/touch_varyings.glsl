// A whole triangle, for each pixel that it may touch.
layout(location = 0) flat VARYING vec4 corners[3]; // as throughLens gives them
layout(location = 3) flat VARYING uvec4 names;     // a hash of each corner's place, and the tag

// Half the side of a pixel, with room for the snapping of vertices.
const float HALF_PIXEL = 0.75;

// Whether all points are beyond the same side of a square around the origin.
bool areBeside(vec3 a, vec3 b, vec3 c, vec2 reach) {
    vec2 least = min(a.xy - reach * a.z, min(b.xy - reach * b.z, c.xy - reach * c.z));
    vec2 most = max(a.xy + reach * a.z, max(b.xy + reach * b.z, c.xy + reach * c.z));
    return max(least.x, least.y) > 0.0 || min(most.x, most.y) < 0.0;
}

vec3 seenFrom(vec2 origin, vec4 corner) { return vec3(corner.xy - origin * corner.z, corner.z); }

uint scramble(uint x) {
    x = (x ^ x >> 16) * 0x9e3779b1u;
    x = (x ^ x >> 13) * 0x85ebca77u;
    return x ^ x >> 16;
}

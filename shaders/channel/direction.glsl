// A direction in 20 bits, on the octahedron.
uint packDirection(vec3 n) {
    n /= max(abs(n.x) + abs(n.y) + abs(n.z), 1e-30);
    vec2 side = mix(vec2(-1), vec2(1), greaterThanEqual(n.xy, vec2(0)));
    uvec2 at = uvec2((n.z < 0.0 ? (1.0 - abs(n.yx)) * side : n.xy) * 511.0 + 511.5);
    return at.x | at.y << 10;
}

vec3 unpackDirection(uint bits) {
    vec2 at = (vec2(uvec2(bits, bits >> 10) & 1023u) - 511.0) / 511.0;
    float z = 1.0 - abs(at.x) - abs(at.y);
    return vec3(at - sign(at) * max(-z, 0.0), z);
}

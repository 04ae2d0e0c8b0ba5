// Colours are linear, unless they are said to be sRGB.

vec3 toLinear(vec3 c) { return mix(pow((c + 0.055) / 1.055, vec3(2.4)), c / 12.92, lessThanEqual(c, vec3(0.04045))); }
vec3 toSRGB(vec3 c) { return mix(1.055 * pow(max(c, 1e-6), vec3(1.0 / 2.4)) - 0.055, 12.92 * c, lessThanEqual(c, vec3(0.0031308))); }

// What has no colour of its own, and the inside of a solid.
const vec3 CLAY = vec3(0.66, 0.55, 0.43), INSIDE = vec3(0.72, 0.25, 0.11);

// Leaves dark colours alone, and bends bright ones towards 1.
vec3 shoulder(vec3 c) {
    const float knee = 0.6;
    vec3 over = max(c - knee, 0.0) / (1.0 - knee);
    return min(c, knee) + (1.0 - knee) * over * inversesqrt(1.0 + over * over);
}

// From indigo at 0, through red and orange, to pale yellow at 1.
vec3 heat(float x) {
    x = 4.0 * clamp(x, 0.0, 1.0);
    vec3 c = mix(vec3(0.02, 0.02, 0.16), vec3(0.22, 0.03, 0.32), min(x, 1.0));
    c = mix(c, vec3(0.72, 0.08, 0.14), clamp(x - 1.0, 0.0, 1.0));
    c = mix(c, vec3(0.97, 0.38, 0.03), clamp(x - 2.0, 0.0, 1.0));
    return mix(c, vec3(1.0, 0.95, 0.55), clamp(x - 3.0, 0.0, 1.0));
}

// A colour that differs clearly from those of the numbers near it.
vec3 colourOfId(uint id) {
    float hue = float((id * 0x9e3779b9u) >> 8) / 16777216.0;
    return toLinear(0.62 + 0.3 * cos(6.2831853 * (hue + vec3(0.58, 0.25, 0.92)))) * (1.0 - 0.2 * float(id % 3u));
}

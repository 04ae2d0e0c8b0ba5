// The colours and colour maps of the views. They are linear, unless said to be sRGB.
//
// Users' voxel shaders see this file, so its global names are fixed.
#include "channel/srgb.glsl"

const vec3 CLAY = vec3(0.66, 0.55, 0.43);   // what has no colour of its own
const vec3 INSIDE = vec3(0.72, 0.25, 0.11); // the inside of a solid

// A tone curve that leaves dark colours alone, and bends bright ones towards 1.
vec3 shoulder(vec3 colour) {
    const float knee = 0.6;
    vec3 over = max(colour - knee, 0.0) / (1.0 - knee);
    return min(colour, knee) + (1.0 - knee) * over * inversesqrt(1.0 + over * over);
}

// A colour map from indigo at 0, through red and orange, to pale yellow at 1.
vec3 heat(float x) {
    const vec3 indigo = vec3(0.02, 0.02, 0.16);
    const vec3 purple = vec3(0.22, 0.03, 0.32);
    const vec3 red = vec3(0.72, 0.08, 0.14);
    const vec3 orange = vec3(0.97, 0.38, 0.03);
    const vec3 yellow = vec3(1.0, 0.95, 0.55);
    float stop = 4.0 * clamp(x, 0.0, 1.0);
    vec3 colour = mix(indigo, purple, min(stop, 1.0));
    colour = mix(colour, red, clamp(stop - 1.0, 0.0, 1.0));
    colour = mix(colour, orange, clamp(stop - 2.0, 0.0, 1.0));
    return mix(colour, yellow, clamp(stop - 3.0, 0.0, 1.0));
}

// A colour that differs clearly from those of the ids near it.
vec3 colourOfId(uint id) {
    const uint goldenFraction = 0x9e3779b9u; // of 2^32
    const float fullTurn = 6.2831853;
    float hue = float((id * goldenFraction) >> 8) / float(1 << 24);
    vec3 srgb = 0.62 + 0.3 * cos(fullTurn * (hue + vec3(0.58, 0.25, 0.92)));
    float brightness = 1.0 - 0.2 * float(id % 3u);
    return toLinear(srgb) * brightness;
}

// The start of every shader that shades pixels: it finds a colour for the ray through
// ownPixel(), and hands it to addSample. Bindings up to 7 are the renderer's.
#include "lib/compute.glsl"
#include "shot.glsl"
#include "colour.glsl"

// The mean of the samples so far, and the distance of the first.
layout(binding = 2) buffer Film { vec4 film[]; };

// Eight threads in a row take 4x2 pixels, so that their rays stay together.
ivec2 ownPixel() {
    int i = int(gl_LocalInvocationID.x);
    return ivec2(gl_WorkGroupID.xy) * SQUARE + ivec2(i & 3 | i >> 1 & 4, (i >> 2 & 1 | i >> 3 & 6) + shot.firstRow);
}

bool inPicture() { return all(lessThan(ownPixel(), shot.size)); }
uint indexOf(ivec2 pixel) { return uint(pixel.x + pixel.y * shot.size.x); }

vec4 meanWith(vec4 before, vec4 value) { return shot.sampleIndex == 0u ? value : mix(before, value, 1.0 / float(shot.sampleIndex + 1u)); }

void addSample(vec3 colour, float t) {
    vec4 before = film[indexOf(ownPixel())];
    film[indexOf(ownPixel())] = vec4(meanWith(before, vec4(colour, 0)).rgb, shot.sampleIndex == 0u ? t : before.w);
}

// A light that needs no rays, and still tells the sides of a cube apart.
float plainLight(vec3 normal) { return 0.62 + 0.3 * dot(normal, shot.sun) + 0.08 * dot(normal, shot.sky); }

vec3 backdrop() { return mix(vec3(0.026, 0.032, 0.05), vec3(0.105, 0.122, 0.165), float(ownPixel().y) / float(shot.size.y)); }

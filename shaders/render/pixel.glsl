// The start of every shader that shades pixels. Such a shader finds a colour for the ray
// through ownPixel(), and hands it to addSample. Bindings up to 7 are the renderer's.
//
// Users' voxel shaders see this file, so its global names are fixed.
#include "lib/compute.glsl"
#include "shot.glsl"
#include "colour.glsl"

// For each pixel, the mean colour of the samples so far, and the first sample's distance.
layout(binding = 2) buffer Film { vec4 film[]; };

// Eight consecutive threads take 4x2 pixels, so that their rays stay together. From the
// highest, the bits of a thread's index are y2 y1 x2 y0 x1 x0.
ivec2 ownPixel() {
    int thread = int(gl_LocalInvocationID.x);
    int x = (thread & 3) | ((thread >> 1) & 4);
    int y = ((thread >> 2) & 1) | ((thread >> 3) & 6);
    return ivec2(gl_WorkGroupID.xy) * SQUARE + ivec2(x, y + shot.firstRow);
}

bool inPicture() { return all(lessThan(ownPixel(), shot.size)); }
uint indexOf(ivec2 pixel) { return uint(pixel.x + pixel.y * shot.size.x); }

// The mean of the earlier samples, updated with this sample's value.
vec4 meanWith(vec4 earlier, vec4 value) {
    return shot.sampleIndex == 0u ? value : mix(earlier, value, 1.0 / float(shot.sampleIndex + 1u));
}

// t is the distance of what the sample sees.
void addSample(vec3 colour, float t) {
    vec4 earlier = film[indexOf(ownPixel())];
    vec3 mean = meanWith(earlier, vec4(colour, 0)).rgb;
    float firstDistance = shot.sampleIndex == 0u ? t : earlier.w;
    film[indexOf(ownPixel())] = vec4(mean, firstDistance);
}

// A light that needs no rays, and still tells the sides of a cube apart.
float plainLight(vec3 normal) { return 0.62 + 0.3 * dot(normal, shot.sun) + 0.08 * dot(normal, shot.sky); }

vec3 backdrop() {
    const vec3 top = vec3(0.026, 0.032, 0.05);
    const vec3 bottom = vec3(0.105, 0.122, 0.165);
    return mix(top, bottom, float(ownPixel().y) / float(shot.size.y));
}

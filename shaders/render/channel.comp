#version 450
// Voxels in the colours of one channel's values.
#include "stage.glsl"

layout(push_constant) uniform Push { PaintArgs args; };
const uint PAINT = VARIANT / VIEW_VARIANT;

// The irradiance on a face, over pi, from four coefficients of the radiance.
float irradianceOf(uint row, uint first, vec3 normal) {
    vec4 bands;
    [[unroll]] for (uint i = 0u; i < 4u; i++) bands[i] = floatAt(row, args.channel, first + i);
    return max(0.2820948 * bands.x + 0.325735 * dot(bands.yzw, normal.yzx), 0.0);
}

vec3 paint(uint row, vec3 normal) {
    float light = plainLight(normal);
    vec3 unlit = vec3(0.018, 0.02, 0.026) * light * light * light;
    uint last = args.components - 1u;
    if (PAINT == AS_COLOUR) return colourAt(row, args.channel);
    if (PAINT == AS_NORMAL) return toLinear(clamp(0.5 + 0.5 * vectorAt(row, args.channel), 0.0, 1.0));
    if (PAINT == AS_RADIANCE) return shoulder(clamp(vectorAt(row, args.channel), 0.0, 100.0) + unlit);
    if (PAINT == AS_ID) return light * (row == NO_ROW ? INSIDE : colourOfId(wordAt(row, args.channel)));
    if (PAINT == AS_HARMONICS) {
        uint band = last < 11u ? 0u : 4u;
        return light * shoulder(min(vec3(irradianceOf(row, 0u, normal), irradianceOf(row, band, normal), irradianceOf(row, 2u * band, normal)), 100.0)) + unlit;
    }
    vec3 values = vec3(floatAt(row, args.channel, 0u), floatAt(row, args.channel, min(1u, last)), floatAt(row, args.channel, min(2u, last)));
    values = clamp((values - args.least) / max(args.most - args.least, 1e-30), 0.0, 1.0);
    return light * (last == 0u ? heat(values.x) : toLinear(values));
}

void main() {
    if (!inPicture()) return;
    VoxkilnTree tree = voxkilnOpen(0u);
    Ray ray = rayThrough(ownPixel());
    Surfel mesh = ownSurfel();
    Hit hit = firstVoxel(tree, ray, mesh);
    vec3 colour = hit.found ? paint(rowOf(hit), hit.normal) : mesh.found ? mesh.albedo * plainLight(mesh.normal) : backdrop();
    float t = hit.found ? hit.t : mesh.t;
    vec4 line = ownOutlines(tree, ray, t);
    addSample(mix(colour * (1.0 - edgesOver(hit, mesh, ray)), line.rgb, line.a), t);
}

#version 450
// Writes occupancy, albedo and normal at once, each to its own target.
#include "sample.glsl"
#include "channel/layout.glsl"
#include "channel/srgb.glsl"
#include "channel/source.glsl"
#include "channel/normals.glsl"

layout(location = 1) out vec4 albedo;
layout(location = 2) out vec4 positive; // the two parts of the normal
layout(location = 3) out vec4 negative;

// The barycentric weights at the pixel's centre.
vec3 weightsOf(Facet facet) {
    vec2 at = vec2(pixelCentre() - toSweep(facet.origin, args.axis).xy) / LATTICE;
    vec3 weights = max(edgeDistances(facet, at) / max(facet.heights, 1e-9), 1e-9);
    return weights / (weights.x + weights.y + weights.z);
}

void main() {
    if (!isInSlice()) {
        discard;
    }
    uint run = uint(anchor.w); // Owners is the list of runs here
    SourceTriangle triangle = sourceOf(run);
    vec3 weights = weightsOf(triangle.facet);
    vec4 colour = albedoAt(baseColourOf(triangle), weights);
    if (HAS(CUTS_MASKS) && isMasked(triangle.header) && colour.a < alphaCutoffOf(triangle.material)) {
        discard;
    }

    vec3 interpolated = normalsOf(triangle) * weights;
    vec3 normal = normalize(dot(interpolated, interpolated) > 1e-6 ? interpolated : triangle.facet.normal);
    occupancy = 1.0;
    albedo = vec4(toSRGB(colour.rgb), isBlended(triangle.header) ? colour.a : 1.0);
    positive = vec4(max(normal, 0.0), 0);
    negative = vec4(max(-normal, 0.0), 0);
}

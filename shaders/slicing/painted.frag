#version 450
// Writes occupancy, albedo and normal at once, each to its own target.
#include "sample.glsl"
#include "channel/layout.glsl"
#include "channel/srgb.glsl"
#include "channel/owner.glsl"
#include "channel/normals.glsl"

layout(location = 1) out vec4 albedo;
layout(location = 2) out vec4 positive;
layout(location = 3) out vec4 negative;

// The weights of the vertices at the pixel's centre.
vec3 weightsOf(Facet f) {
    vec2 at = vec2(centre() - toSweep(f.origin, args.axis).xy) / LATTICE;
    vec3 inEdges = vec3(dot(f.edges[0], at) + f.heights.x, dot(f.edges[1], at), dot(f.edges[2], at));
    vec3 weights = max(inEdges / max(f.heights, 1e-9), 1e-9);
    return weights / (weights.x + weights.y + weights.z);
}

void main() {
    if (!isInSlice()) discard;
    Owner owner = ownerOf(uint(anchor.w));
    vec3 weights = weightsOf(owner.facet);
    vec4 colour = albedoAt(paintOf(owner), weights);
    if (HAS(CUTS_MASKS) && (owner.shifts.z & ALPHA_MASK) != 0u && colour.a < floatsOf(owner, 3u).w) discard;

    vec3 normal = normalsOf(owner) * weights;
    normal = normalize(dot(normal, normal) > 1e-6 ? normal : owner.facet.normal);
    occupancy = 1.0;
    albedo = vec4(toSRGB(colour.rgb), (owner.shifts.z & ALPHA_BLEND) != 0u ? colour.a : 1.0);
    positive = vec4(max(normal, 0.0), 0);
    negative = vec4(max(-normal, 0.0), 0);
}

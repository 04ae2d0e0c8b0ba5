// The triangle that a fragment came from, and its albedo.
#include "lib/int64.glsl"
#include "piece.glsl"
#include "material.glsl"
#include "corners.glsl"
#include "texture.glsl"

INPUT(5, Owners, 4, uvec4)   // for each fragment, the indices of its triangle's vertices
INPUT(6, Vertices, 4, ivec4) // a posed vertex on the lattice, then its instance

struct SourceTriangle {
    uvec3 vertices; // in Vertices
    uint material;
    MaterialHeader header;
    Facet facet;
};

SourceTriangle sourceOf(uint fragment) {
    uvec3 vertices = readOwners(fragment).xyz;
    ivec4 first = readVertices(vertices.x);
    uint material = materialOf(uint(first.w));
    MaterialHeader header = headerOf(material);
    Facet facet = facetOf(first.xyz, readVertices(vertices.y).xyz, readVertices(vertices.z).xyz);
    return SourceTriangle(vertices, material, header, facet);
}

// What the albedo of a triangle is the product of.
struct BaseColour {
    mat3x4 colours; // of the vertices, times the material's base colour
    TextureMapping mapping;
};

// levelRounding is for mappingOf.
BaseColour baseColourOf(SourceTriangle triangle, float levelRounding) {
    vec4 factor = baseColourOf(triangle.material);
    mat3x4 colours;
    mat3x2 uvs;
    [[unroll]] for (int i = 0; i < 3; i++) {
        uvec4 corner = readCorners(triangle.vertices[i] + triangle.header.cornerShift);
        uvs[i] = uvIn(corner);
        colours[i] = factor * colourIn(corner);
    }
    uint chart = readCharts(triangle.vertices.x + triangle.header.cornerShift);
    Texture image = textureOf(chart, baseSamplerOf(triangle.header));
    return BaseColour(colours, mappingOf(image, uvs, triangle.facet, levelRounding));
}

BaseColour baseColourOf(SourceTriangle triangle) { return baseColourOf(triangle, NEAREST_LEVEL); }

// For crispAlbedoAt. No texel is larger than a voxel, so none brings a colour from far away.
BaseColour crispColourOf(SourceTriangle triangle) { return baseColourOf(triangle, FINER_LEVEL); }

// The linear albedo and alpha at the point with these barycentric weights.
vec4 albedoAt(BaseColour base, vec3 weights) {
    vec4 vertexColour = base.colours * weights;
    return clamp(vertexColour * sampleAt(base.mapping, weights), 0.0, 1.0);
}

// The same, from one texel and one vertex alone.
vec4 crispAlbedoAt(BaseColour base, vec3 weights) {
    float heaviest = max3(weights);
    vec4 vertexColour = mix(base.colours[2], base.colours[1], bvec4(weights.y == heaviest));
    vertexColour = mix(vertexColour, base.colours[0], bvec4(weights.x == heaviest));
    return clamp(vertexColour * texelUnder(base.mapping, weights), 0.0, 1.0);
}

// An albedo as a row holds it. Only a blended material's alpha is an opacity.
uint packAlbedo(vec4 albedo, MaterialHeader header) {
    return packSRGB(albedo.rgb, isBlended(header) ? albedo.a : 1.0);
}

// Whether a crisp albedo is at least half opaque.
bool isVisibleAt(BaseColour base, MaterialHeader header, vec3 weights) {
    return !isBlended(header) || crispAlbedoAt(base, weights).a >= 0.5;
}

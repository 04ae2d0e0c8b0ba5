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

BaseColour baseColourOf(SourceTriangle triangle) {
    vec4 factor = baseColourOf(triangle.material);
    mat3x4 colours;
    mat3x2 uvs;
    [[unroll]] for (int i = 0; i < 3; i++) {
        uvec4 corner = readCorners(triangle.vertices[i] + triangle.header.cornerShift);
        uvs[i] = uvIn(corner);
        colours[i] = factor * colourIn(corner);
    }
    Texture image = textureOf(triangle.material, BASE_TEXTURE_ITEM);
    return BaseColour(colours, mappingOf(image, uvs, triangle.facet));
}

// The linear albedo and alpha at the point with these barycentric weights.
vec4 albedoAt(BaseColour base, vec3 weights) {
    vec4 vertexColour = base.colours * weights;
    return clamp(vertexColour * sampleAt(base.mapping, weights), 0.0, 1.0);
}

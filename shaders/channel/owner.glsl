// The triangle that a fragment came from, and its look.
#include "lib/int64.glsl"
#include "piece.glsl"
#include "texture.glsl"

INPUT(5, Owners, 4, uvec4)
INPUT(6, Vertices, 4, ivec4)
INPUT(7, Materials, 4, uvec4)
INPUT(8, Corners, 4, uvec4) // a vertex's texture coordinates, and its colour in 16-bit numbers

struct Owner {
    uvec3 vertices;
    uint look; // where it starts in Materials
    uvec4 shifts; // the first item of its Material
    Facet facet;
};

Owner ownerOf(uint fragment) {
    uvec3 vertices = readOwners(fragment).xyz;
    ivec4 a = readVertices(vertices.x);
    uint look = uint(a.w) * MATERIAL_ITEMS;
    return Owner(vertices, look, readMaterials(look), facetOf(a.xyz, readVertices(vertices.y).xyz, readVertices(vertices.z).xyz));
}

vec4 floatsOf(Owner o, uint item) { return uintBitsToFloat(readMaterials(o.look + item)); }

struct Paint {
    mat3x4 colours;
    Mapping mapping;
};

Paint paintOf(Owner o) {
    vec4 factor = floatsOf(o, 1u);
    mat3x4 colours;
    mat3x2 corners;
    [[unroll]] for (int i = 0; i < 3; i++) {
        uvec4 corner = readCorners(o.vertices[i] + o.shifts.x);
        corners[i] = uintBitsToFloat(corner.xy);
        colours[i] = factor * vec4(unpackUnorm2x16(corner.z), unpackUnorm2x16(corner.w));
    }
    return Paint(colours, mappingOf(readMaterials(o.look + 2u), corners, o.facet));
}

vec4 albedoAt(Paint paint, vec3 weights) { return clamp((paint.colours * weights) * colourAt(paint.mapping, weights), 0.0, 1.0); }

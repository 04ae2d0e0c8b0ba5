// The values of a source triangle beside its albedo and its normals.
INPUT(10, Extras, 1, uint)
INPUT(11, Terms, 4, uvec4)

// The extra values of a vertex: where it is in the emissive texture, then the user's components.
const uint EMISSIVE_U_EXTRA = 0u;
const uint EMISSIVE_V_EXTRA = 1u;
const uint EMISSIVE_CHART_EXTRA = 2u;
const uint USER_EXTRAS = 3u;

// One of the extra values, at the three vertices.
vec3 extraOf(SourceTriangle triangle, uint extra) {
    uvec4 source = readMaterials(triangle.header.sources + extra);
    uint first = source.x;
    uint stride = source.y; // 0 if all vertices have the constant
    uvec3 constant = source.zzz;
    uvec3 at = stride == 0u ? uvec3(0) : first + triangle.vertices * stride;
    uvec3 words = stride == 0u ? constant : uvec3(readExtras(at.x), readExtras(at.y), readExtras(at.z));
    return uintBitsToFloat(words);
}

// One of the user's components, at the point with these barycentric weights.
float userValueAt(SourceTriangle triangle, uint component, vec3 weights) {
    vec3 values = extraOf(triangle, USER_EXTRAS + component);
    return values.x + dot(values.yz - values.x, weights.yz); // exact for a constant
}

TextureMapping emissiveMappingOf(SourceTriangle triangle) {
    uint chart = uint(extraOf(triangle, EMISSIVE_CHART_EXTRA).x);
    Texture image = textureOf(chart, emissiveSamplerOf(triangle.header));
    vec3 us = extraOf(triangle, EMISSIVE_U_EXTRA);
    vec3 vs = extraOf(triangle, EMISSIVE_V_EXTRA);
    return mappingOf(image, transpose(mat2x3(us, vs)), triangle.facet, NEAREST_LEVEL);
}

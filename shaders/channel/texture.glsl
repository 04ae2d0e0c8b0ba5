// Textures are in a buffer, as not every device can index images. A texel is four
// linear 16-bit numbers. A texture starts with (first texel, size) for each level.
INPUT(9, Texels, 2, uvec2)

// A texture on one triangle.
struct Mapping {
    mat3x2 corners;
    uint texels; // 0 for no texture
    ivec2 size;
    uint flags;
};

ivec2 sizeIn(uint word) { return ivec2(word & 0xffffu, word >> 16); }

// It takes the level whose texels are as large as the voxel, or as the triangle if
// that is smaller.
Mapping mappingOf(uvec4 image, mat3x2 corners, Facet f) {
    vec2 size = vec2(sizeIn(image.w)), u = (corners[1] - corners[0]) * size, v = (corners[2] - corners[0]) * size;
    float area = max(length(f.normal), 1e-9), base = max(length(f.u), 1e-9);
    vec2 along = u / base, across = (v - u * (dot(f.u, f.v) / (base * base))) * (base / area);
    float footprint = min(max(length(along), length(across)), max(length(u), length(v)));
    int level = max(min(int(log2(max(footprint, 1.0)) + 0.5), int(image.y) - 1), 0);
    uvec2 stored = readTexels(image.x + uint(level));
    return Mapping(corners, image.x == 0u ? 0u : stored.x, max(sizeIn(stored.y), 1), level > 0 ? image.z & ~NEAREST : image.z);
}

vec4 texelAt(Mapping m, int x, int y) {
    uvec2 words = readTexels(m.texels + uint(x + y * m.size.x));
    return vec4(ivec4(words.x & 0xffffu, words.x >> 16, words.y & 0xffffu, words.y >> 16));
}

vec4 colourAt(Mapping m, vec3 weights) {
    vec2 uv = m.corners * weights;
    uvec2 wrap = uvec2(m.flags, m.flags >> 2) & 3u;
    bvec2 repeats = equal(wrap, uvec2(0));
    uv = mix(mix(clamp(uv, 0.0, 1.0), 1.0 - abs(2.0 * fract(uv / 2.0) - 1.0), equal(wrap, uvec2(WRAP_MIRROR))), fract(uv), repeats);

    vec2 at = uv * vec2(m.size) - 0.5, share = (m.flags & NEAREST) != 0u ? step(0.5, fract(at)) : fract(at);
    ivec2 low = ivec2(floor(at)), high = low + 1, last = m.size - 1;
    low = clamp(mix(low, last, bvec2(ivec2(repeats) & low >> 31)), ivec2(0), last);
    high = clamp(mix(high, ivec2(0), bvec2(ivec2(repeats) & last - high >> 31)), ivec2(0), last);
    vec4 colour = mix(mix(texelAt(m, low.x, low.y), texelAt(m, high.x, low.y), share.x),
                      mix(texelAt(m, low.x, high.y), texelAt(m, high.x, high.y), share.x), share.y);
    return m.texels == 0u ? vec4(1) : colour / 65535.0;
}

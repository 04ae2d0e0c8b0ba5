// Samples textures. It needs material.glsl and facet.glsl.
//
// Textures are in a buffer, as not every device can index images. A texel is four linear
// 16-bit numbers. Each UV island has a mipmap of its own, which is called a chart. It starts
// with (levels and flags, size), then has (offset of the first texel, size) for each level.
// A mesh without a texture has chart 0, which is one white texel.
INPUT(9, Texels, 2, uvec2)

const float TEXEL_MAX = 65535.0;

// A size is stored as the width in the low half of a word and the height in the high.
ivec2 unpackSize(uint word) { return ivec2(word & 0xffffu, word >> 16); }

struct Texture {
    uint chart; // where it starts in Texels
    uint levels;
    uint flags; // how it wraps, and NEAREST
    ivec2 size; // of the finest level
};

Texture textureOf(uint chart, uint samplerFlags) {
    const uint wrapOfU = (1u << WRAP_BITS) - 1u;
    uvec2 words = readTexels(chart);
    uint u = (words.x & CHART_TILES_U) != 0u ? samplerFlags & wrapOfU : WRAP_CLAMP;
    uint v = (words.x & CHART_TILES_V) != 0u ? (samplerFlags >> WRAP_BITS) & wrapOfU : WRAP_CLAMP;
    uint flags = u | (v << WRAP_BITS) | (samplerFlags & NEAREST);
    return Texture(chart, words.x & CHART_LEVELS, flags, unpackSize(words.y));
}

// One level of a texture, and how to sample it.
struct MipLevel {
    uint texels; // where it starts in Texels
    ivec2 size;
    uint flags;
};

MipLevel mipLevelOf(Texture image, int level) {
    uvec2 entry = readTexels(image.chart + 1u + uint(level));
    return MipLevel(image.chart + entry.x, unpackSize(entry.y), image.flags);
}

// The nearest level that the texture has.
int clampLevel(Texture image, int level) { return max(min(level, int(image.levels) - 1), 0); }

// A texture on one triangle.
struct TextureMapping {
    mat3x2 uvs; // of the vertices
    MipLevel mip;
};

// How mappingOf rounds a level.
const float NEAREST_LEVEL = 0.5;
const float FINER_LEVEL = 0.0;

// Chooses the level whose texels are as large as a voxel, or as the triangle if that
// is smaller.
TextureMapping mappingOf(Texture image, mat3x2 uvs, Facet facet, float rounding) {
    // The triangle's sides facet.u and facet.v, in texels.
    vec2 size = vec2(image.size);
    vec2 u = (uvs[1] - uvs[0]) * size;
    vec2 v = (uvs[2] - uvs[0]) * size;

    // The texels that a step of one voxel passes, along facet.u and across it.
    float twiceArea = max(length(facet.normal), 1e-9);
    float base = max(length(facet.u), 1e-9);
    vec2 along = u / base;
    vec2 across = (v - u * (dot(facet.u, facet.v) / (base * base))) * (base / twiceArea);

    float voxelFootprint = max(length(along), length(across));
    float triangleFootprint = max(length(u), length(v));
    float footprint = min(voxelFootprint, triangleFootprint);
    int level = clampLevel(image, roundToInt(floor(log2(max(footprint, 1.0)) + rounding)));

    // NEAREST is the filter for magnification, so it holds for the finest level alone.
    MipLevel mip = mipLevelOf(image, level);
    mip.flags = level > 0 ? (image.flags & ~NEAREST) : image.flags;
    return TextureMapping(uvs, mip);
}

// A texel's components, from 0 to TEXEL_MAX.
vec4 texelAt(MipLevel mip, int x, int y) {
    uvec2 words = readTexels(mip.texels + uint(x + y * mip.size.x));
    return vec4(ivec4(words.x & 0xffffu, words.x >> 16, words.y & 0xffffu, words.y >> 16));
}

// Scales components to the range from 0 to 1. A device may divide inexactly, and an alpha
// cutoff of 1 must still keep what is opaque.
vec4 fromTexel(vec4 texel) { return mix(texel / TEXEL_MAX, vec4(1), equal(texel, vec4(TEXEL_MAX))); }

// Unlike mix, it is exact where a and b are equal.
vec4 between(vec4 a, vec4 b, float share) { return a + (b - a) * share; }

// For each axis, whether the texture repeats and the number is negative.
bvec2 repeatsAndIsNegative(bvec2 repeats, ivec2 number) { return bvec2(ivec2(repeats) & (number >> 31)); }

// Brings coordinates into the range from 0 to 1.
vec2 wrapped(vec2 uv, uvec2 wrap) {
    vec2 clamped = clamp(uv, 0.0, 1.0);
    vec2 mirrored = 1.0 - abs(2.0 * fract(uv / 2.0) - 1.0);
    vec2 unrepeated = mix(clamped, mirrored, equal(wrap, uvec2(WRAP_MIRROR)));
    return mix(unrepeated, fract(uv), equal(wrap, uvec2(0)));
}

uvec2 wrapOf(MipLevel mip) { return uvec2(mip.flags, mip.flags >> WRAP_BITS) & ((1u << WRAP_BITS) - 1u); }

// The one texel under the point with these barycentric weights.
vec4 texelUnder(TextureMapping mapping, vec3 weights) {
    MipLevel mip = mapping.mip;
    vec2 uv = wrapped(mapping.uvs * weights, wrapOf(mip));
    ivec2 at = clamp(roundToInt(floor(uv * vec2(mip.size))), ivec2(0), mip.size - 1);
    return fromTexel(texelAt(mip, at.x, at.y));
}

// The bilinear or nearest sample at the point with these barycentric weights.
vec4 sampleAt(TextureMapping mapping, vec3 weights) {
    MipLevel mip = mapping.mip;
    bvec2 repeats = equal(wrapOf(mip), uvec2(0));
    vec2 uv = wrapped(mapping.uvs * weights, wrapOf(mip));

    vec2 at = uv * vec2(mip.size) - 0.5;
    vec2 highWeight = (mip.flags & NEAREST) != 0u ? step(0.5, fract(at)) : fract(at);
    ivec2 low = roundToInt(floor(at));
    ivec2 high = low + 1;

    // A texel beyond the border comes from the other side if the texture repeats.
    ivec2 last = mip.size - 1;
    low = clamp(mix(low, last, repeatsAndIsNegative(repeats, low)), ivec2(0), last);
    high = clamp(mix(high, ivec2(0), repeatsAndIsNegative(repeats, last - high)), ivec2(0), last);

    vec4 lowRow = between(texelAt(mip, low.x, low.y), texelAt(mip, high.x, low.y), highWeight.x);
    vec4 highRow = between(texelAt(mip, low.x, high.y), texelAt(mip, high.x, high.y), highWeight.x);
    return fromTexel(between(lowRow, highRow, highWeight.y));
}

// The same sample, at coordinates that the rasterizer has interpolated.
vec4 sampleAt(MipLevel mip, vec2 uv) {
    return sampleAt(TextureMapping(mat3x2(uv, 0, 0, 0, 0), mip), vec3(1, 0, 0));
}

#version 450
// Adds the values of each fragment's triangle to the sums of the fragment's voxels,
// weighted by the triangle's area in each voxel (Rauwendaal, section 3.5).
#include "pass.glsl"
#include "source.glsl"
#include "normals.glsl"
#include "sums.glsl"

INPUT_LIST(0, Fragments)
INPUT(3, Links, 1, uint)
layout(binding = 4) buffer Sums { uint sums[]; };
INPUT(10, Extras, 1, uint)
INPUT(11, Terms, 4, uvec4)
INPUT(12, Order, 1, uint) // what order.comp wrote

// The extra values of a vertex: the emissive texture's coordinates, then the user's components.
const uint EMISSIVE_U_EXTRA = 0u;
const uint EMISSIVE_V_EXTRA = 1u;
const uint USER_EXTRAS = 2u;

const uint BRICK_VOXELS = 64u;

void addNarrow(uint at, int value) {
    if (value != 0) {
        atomicAdd(sums[at], uint(value));
    }
}

void addWide(uint at, Int64 value) {
    uint lowBefore = atomicAdd(sums[at], value.x);
    uint carry = uint(lowBefore + value.x < lowBefore);
    addNarrow(at + 1u, int(value.y + carry));
}

// The value is from -1 to 1.
void addWide(uint at, float value, int weight) {
    int fixedPoint = int(round(value * wideScale()));
    addWide(at, product(fixedPoint, weight));
}

// The weight of a piece, where `face` is the weight of a voxel face. A triangle that only
// touches the voxel counts a little, in case no other triangle does.
int weightOf(Piece piece, float face) { return max(int(piece.area * face + 0.5), 1); }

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

TextureMapping emissiveMappingOf(SourceTriangle triangle) {
    Texture image = textureOf(triangle.material, EMISSIVE_TEXTURE_ITEM);
    vec3 us = extraOf(triangle, EMISSIVE_U_EXTRA);
    vec3 vs = extraOf(triangle, EMISSIVE_V_EXTRA);
    return mappingOf(image, transpose(mat2x3(us, vs)), triangle.facet);
}

// Returns the part of the weight that is opaque. `at` is the voxel's first sum.
int addAlbedo(uint at, vec4 albedo, MaterialHeader header, int weight, float scale) {
    int opaque = weight;
    if (HAS(WITH_CLEAR) && isBlended(header)) {
        opaque = max(int(float(weight) * albedo.a + 0.5), 1);
    }
    [[unroll]] for (uint c = 0u; c < 3u; c++) {
        addNarrow(at + ALBEDO_SUMS + c, int(albedo[c] * scale * float(opaque) + 0.5));
    }
    if (HAS(WITH_CLEAR)) {
        addNarrow(at + args.clearSum, weight - opaque);
    }
    return opaque;
}

// Components are signed, so they get half the scale. `at` is the voxel's first sum.
void addNormal(uint at, vec3 normal, int weight, float scale) {
    [[unroll]] for (uint c = 0u; c < 3u; c++) {
        addNarrow(at + NORMAL_SUMS + c, int(round(normal[c] * (0.5 * scale * float(weight)))));
    }
    uint key = uint(weight >> 1); // halved, to fit above the direction
    atomicMax(sums[at + HEAVIEST_NORMAL], (key << DIRECTION_BITS) | packDirection(normal));
}

// Adds the ids and the user's components. `at` is the first of the voxel's other sums.
void addOthers(uint at, SourceTriangle triangle, vec3 weights, int weight) {
    uvec4 ids = readMaterials(triangle.material + IDS_ITEM);
    atomicMax(sums[at + MATERIAL_ID], ids.x);
    atomicMax(sums[at + OBJECT_ID], ids.y);
    for (uint c = 0u; c < args.components; c++) {
        uvec4 term = readTerms(c);
        vec3 values = extraOf(triangle, USER_EXTRAS + c);
        float value = values.x + dot(values.yz - values.x, weights.yz); // exact for a constant
        uint sum = at + USER_SUMS + WIDE_WORDS * c;
        if (blendOf(term) == BLEND_MAX) {
            atomicMax(sums[sum], toOrdered(value));
        } else {
            addWide(sum, value / scaleOf(term), weight);
        }
    }
}

void main() {
    MY_ITEM(Fragments, turn);
    uint index = readOrder(turn);
    uvec4 fragment = readFragments(index);
    VoxkilnCube brick = voxkilnFind(openSurface(), 4 * brickOf(fragment), 0);
    uvec2 brickVoxels = readPool(brick.address);
    uvec2 remaining = brick.stored ? maskOf(fragment) : uvec2(0);

    // A brick that starts up to BRICK_VOXELS rows before the round may reach into it.
    uint firstRow = indexInRound(readLinks(brick.address));
    uint roundRows = args.summed;
    bool outsideRound = firstRow + BRICK_VOXELS >= roundRows + BRICK_VOXELS;
    if (outsideRound || isEmpty(remaining)) {
        return;
    }

    SourceTriangle triangle = sourceOf(index);
    BaseColour base = baseColourOf(triangle);
    mat3 normals = normalsOf(triangle);
    TextureMapping emissiveMapping = emissiveMappingOf(triangle);
    vec3 emissive = emissiveOf(triangle.material) / args.emissiveScale;
    float scale = narrowScale();
    do {
        int bit = firstOf(remaining);
        remaining = withoutFirst(remaining);
        uint row = firstRow + countOf(brickVoxels & before(bit));
        uint at = row * args.sumWords;
        if (row >= roundRows) {
            continue;
        }

        Piece piece = pieceOf(triangle.facet, 4 * brickOf(fragment) + offsetOf(bit));
        int weight = weightOf(piece, NARROW_FACE);
        int opaque = weight;
        if (HAS(WITH_ALBEDO)) {
            opaque = addAlbedo(at, albedoAt(base, piece.weights), triangle.header, weight, scale);
        }
        addNarrow(at + OPAQUE_WEIGHT_SUM, opaque);
        if (HAS(WITH_NORMAL)) {
            addNormal(at, normals * piece.weights, weight, scale);
        }

        int wideWeight = weightOf(piece, WIDE_FACE);
        if (HAS(WITH_EMISSIVE | WITH_OTHERS)) {
            addWide(at + args.areaSums, widen(wideWeight));
        }
        if (HAS(WITH_EMISSIVE) && emissive != vec3(0)) {
            vec3 emitted = emissive * sampleAt(emissiveMapping, piece.weights).rgb;
            [[unroll]] for (uint c = 0u; c < 3u; c++) {
                addWide(at + args.emissiveSums + WIDE_WORDS * c, emitted[c], wideWeight);
            }
        }
        if (HAS(WITH_OTHERS)) {
            addOthers(at + args.otherSums, triangle, piece.weights, wideWeight);
        }
    } while (!isEmpty(remaining));
}

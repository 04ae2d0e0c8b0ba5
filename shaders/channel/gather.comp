#version 450
// Adds the values of each piece to the sums of its voxel, weighted by the piece's area
// (Rauwendaal, section 3.5). It is for the voxels that several pieces share.
#include "pieces.glsl"
#include "normals.glsl"
#include "extras.glsl"
#include "sums.glsl"

layout(binding = 4) buffer Sums { uint sums[]; };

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

// Returns the part of the weight that is opaque. `at` is the voxel's first sum.
int addAlbedo(uint at, vec4 albedo, MaterialHeader header, int weight, float scale) {
    int opaque = weight;
    if (HAS(WITH_CLEAR) && isBlended(header)) {
        opaque = max(roundToInt(float(weight) * albedo.a), 1);
    }
    [[unroll]] for (uint c = 0u; c < 3u; c++) {
        addNarrow(at + ALBEDO_SUMS + c, roundToInt(albedo[c] * scale) * opaque);
    }
    if (HAS(WITH_CLEAR)) {
        addNarrow(at + args.clearSum, weight - opaque);
    }
    return opaque;
}

// Components are signed, so they get half the scale. `at` is the voxel's first sum.
void addNormal(uint at, vec3 normal, int weight, float scale) {
    [[unroll]] for (uint c = 0u; c < 3u; c++) {
        addNarrow(at + NORMAL_SUMS + c, roundToInt(normal[c] * (0.5 * scale)) * weight);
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
        float value = userValueAt(triangle, c, weights);
        uint sum = at + USER_SUMS + WIDE_WORDS * c;
        if (blendOf(term) == BLEND_MAX) {
            atomicMax(sums[sum], toOrdered(value));
        } else {
            addWide(sum, value / scaleOf(term), weight);
        }
    }
}

void main() {
    MY_ITEM(Pieces, index);
    Batch batch = batchOf(index);
    if (isEmpty(batch.remaining)) {
        return;
    }

    SourceTriangle triangle = sourceOf(batch.fragment);
    BaseColour base = baseColourOf(triangle);
    mat3 normals = normalsOf(triangle);
    TextureMapping emissiveMapping = emissiveMappingOf(triangle);
    vec3 emissive = emissiveOf(triangle.material) / args.emissiveScale;
    float scale = narrowScale();
    do {
        ivec3 voxel;
        uint slot;
        bool isInRound = takeVoxel(batch, voxel, slot);
        if (!isInRound) {
            continue;
        }

        uint at = slot * args.sumWords;
        Piece piece = pieceOf(triangle.facet, voxel);
        int weight = weightOf(piece.area, NARROW_FACE);
        int opaque = weight;
        if (HAS(WITH_ALBEDO)) {
            opaque = addAlbedo(at, albedoAt(base, piece.weights), triangle.header, weight, scale);
        }
        addNarrow(at + OPAQUE_WEIGHT_SUM, opaque);
        if (HAS(WITH_NORMAL)) {
            addNormal(at, normals * piece.weights, weight, scale);
        }

        int wideWeight = weightOf(piece.area, WIDE_FACE);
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
    } while (!isEmpty(batch.remaining));
}

#version 450
// Turns each shared voxel's sums into its row of values.
#include "pass.glsl"
#include "lib/int64.glsl"
#include "sums.glsl"

layout(binding = 2) buffer Values { uint values[]; };
layout(binding = 3) buffer State { ChannelState state; };
INPUT(4, Sums, 1, uint)
INPUT(5, Terms, 4, uvec4)
INPUT(6, SumsByFour, 4, uvec4) // Sums again, for reading four words at once
INPUT(7, SharedRows, 1, uint)

uint wordAt(uint index) { return values[index]; }
void setWord(uint index, uint word) { values[index] = word; }
#include "row.glsl"

// A mean of normals whose squared length is no more than this has cancelled out.
const float CANCELLED_NORMAL = 1.0 / 16.0;

float wideAt(uint at) { return toFloat(Int64(readSums(at), readSums(at + 1u))); }

// `at` is the voxel's first sum.
void resolveNormal(uint row, uint at, uint weight, float scale) {
    uvec4 words = readSumsByFour(at / 4u + NORMAL_SUMS / 4u);
    ivec3 sum = ivec3(words.xyz);
    uint heaviest = words.w;
    vec3 mean = vec3(sum) / (0.5 * scale * float(weight));

    // Where the two sides of a thin wall cancel, the larger piece decides.
    vec3 normal = dot(mean, mean) > CANCELLED_NORMAL ? mean : unpackDirection(heaviest);
    setVector(row, args.normal, normalize(normal));
}

// `at` is the first of the voxel's emissive sums, and `area` its wide weight.
void resolveEmissive(uint row, uint at, float area) {
    vec3 sum = vec3(wideAt(at), wideAt(at + WIDE_WORDS), wideAt(at + 2u * WIDE_WORDS));
    setVector(row, args.emissive, sum / area / wideScale() * args.emissiveScale);
}

// Writes the coverage, the ids and the user's components. `at` is the first of the
// voxel's other sums, and `area` its wide weight.
void resolveOthers(uint row, uint at, float area) {
    uint pending = 0u;
    setFloat(row, args.coverage, 0u, area / WIDE_FACE, pending);
    setId(row, args.material, readSums(at + MATERIAL_ID));
    setId(row, args.object, readSums(at + OBJECT_ID));
    for (uint c = 0u; c < args.components; c++) {
        uvec4 term = readTerms(c);
        uint blend = blendOf(term);
        uint sum = at + USER_SUMS + WIDE_WORDS * c;
        float divisor = blend == BLEND_ADD ? WIDE_FACE : area;
        float weighted = wideAt(sum) / divisor / wideScale() * scaleOf(term);
        float value = blend == BLEND_MAX ? fromOrdered(readSums(sum)) : weighted;
        setFloat(row, channelOf(term), componentOf(term), value, pending);
    }
}

// Writes a voxel's row, and returns the bits by which its weight is too large for exact
// sums. The last round to write the row is the one whose args.coarseness equals those
// bits, so a heavy voxel costs no other voxel any precision.
int resolve(uint index) {
    uint row = readSharedRows(args.skipped + index) * args.rowWords;
    uint at = index * args.sumWords;
    uvec4 opaqueAndAlbedo = readSumsByFour(at / 4u);
    uint opaque = max(opaqueAndAlbedo.x, 1u);
    uint clear = HAS(WITH_CLEAR) ? readSums(at + args.clearSum) : 0u;
    uint weight = opaque + clear;
    int weightBits = findMSB(weight) + 1;
    int overweight = max(weightBits - HEAVIEST_BITS, 0);
    if (overweight < args.coarseness) {
        return overweight;
    }

    float scale = narrowScale();
    if (HAS(WITH_ALBEDO)) {
        vec3 colour = vec3(opaqueAndAlbedo.yzw) / (scale * float(opaque));
        float alpha = float(opaque) / float(weight);
        setWord(row + args.albedo, packSRGB(min(colour, 1.0), alpha));
    }
    if (HAS(WITH_NORMAL)) {
        resolveNormal(row, at, weight, scale);
    }
    float area = max(wideAt(at + args.areaSums), 1.0);
    if (HAS(WITH_EMISSIVE)) {
        resolveEmissive(row, at + args.emissiveSums, area);
    }
    if (HAS(WITH_OTHERS)) {
        resolveOthers(row, at + args.otherSums, area);
    }
    return overweight;
}

void main() {
    Share mine = shareOfRound(state.sharedVoxels);
    int overweight = 0;
    for (uint i = mine.first; i < mine.end; i += STRIP) {
        int ownOverweight = resolve(i);
        overweight = max(overweight, ownOverweight);
    }

    if (overweight > 0) {
        atomicMax(state.overweight[args.counter], overweight);
    }
}
